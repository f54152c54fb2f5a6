#pragma gappa function mean
#pragma gappa requires a in [1, 2] /\ b in [1, 2]
#pragma gappa ensures |result - (a + b) / 2| <= 1b-24
#pragma gappa end
