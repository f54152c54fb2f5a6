/* Stands for code that may not be edited: vendor_spec.h holds its specification. */
float mean(float a, float b)
{
  return (a + b) / 2;
}
