/* Its claim rests on a table in another file, so it is proved with the `defer` option. */
extern const float weights[2];

#pragma gappa requires last in [0, 1] /\ next in [0, 1]
#pragma gappa ensures result in [0, 1]
float smooth(float last, float next)
{
  return weights[0] * last + weights[1] * next;
}
