# The cost of starting.
{ x in [1, 2] -> x + 1 in ? }
