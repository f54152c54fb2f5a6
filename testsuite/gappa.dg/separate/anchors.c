// { dg-run O0 "-O0" }
// { dg-run O2 "-O2 -g" }
// { dg-run preprocessed "-O2 -save-temps" }
#pragma gappa function steps
#pragma gappa requires x in [1, 2]
#pragma gappa let Start = x
#pragma gappa ensures result in [0, 40]
#pragma gappa after "double y = x * 2;"
#pragma gappa prove y = 2 * Start
#pragma gappa before "TWICE(y);"
#pragma gappa let Before = y
#pragma gappa after "TWICE(y);"
#pragma gappa prove y = 4 * Before
#pragma gappa before "return 0;"
#pragma gappa prove y > 12
#pragma gappa after "inner = y +"
#pragma gappa prove inner >= y
#pragma gappa after "y = y + 1;" 2
#pragma gappa prove y >= 10
#pragma gappa after "y = y + 1;" all
#pragma gappa prove y >= 9
#pragma gappa prove y >= 10 // { dg-error "gappa-false" }
#pragma gappa end

#pragma gappa function steps in "another.c"
#pragma gappa ensures result = -1
#pragma gappa end

#pragma gappa function absent
#pragma gappa before "anything"
#pragma gappa prove unknown_name = 1
#pragma gappa end

#define TWICE(v)                                                                                   \
  {                                                                                                \
    double doubled = v + v;                                                                        \
    v = doubled + doubled;                                                                         \
  }

double steps(double x)
{
  double y = x*2;
  // TWICE(y); in a comment is no statement.
  TWICE(y);
  if (y > 12) return 0;
  {
    double inner = y +
                   x;
    (void)inner;
  }
  y = y + 1;
  y = y + 1;
  return y;
}
