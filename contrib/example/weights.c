const float weights[2] = {0.75f, 0.25f};
