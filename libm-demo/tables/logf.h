/* Made by logf.sollya. */

/* z starts at 0x1.64p-1, which puts 1 in the middle of entry 19. */
#define LOWEST_Z_BITS 0x3f320000

static const double ln2 = 0x1.62e42fefa39efp-1;

/* log(1 + r), for |r| <= 2^-6. */
static const double c2 = -0x1.ffffffcac0c5dp-2;
static const double c3 = 0x1.55555512d2028p-2;
static const double c4 = -0x1.000d5418a56eap-2;
static const double c5 = 0x1.99b38904a99e1p-3;

/* An inverse of 24 bits for each part of the range of z, and -log(inverse). */
static const struct {
  double inverse, log;
} table[32] = {
    {0x1.6c16c2p0, -0x1.68ac8589c6a0fp-2}, {0x1.642c86p0, -0x1.522ae1b38a3d5p-2},
    {0x1.5c9882p0, -0x1.3c2525533317bp-2}, {0x1.555556p0, -0x1.269623134db8ap-2},
    {0x1.4e5e0ap0, -0x1.1178e6c27e478p-2}, {0x1.47ae14p0, -0x1.f991c3cb3b37p-3},
    {0x1.414142p0, -0x1.d10383e655e65p-3}, {0x1.3b13b2p0, -0x1.a93ed8c8ad9cap-3},
    {0x1.3521dp0, -0x1.823c18551a3bep-3},  {0x1.2f684cp0, -0x1.5bf407b543db1p-3},
    {0x1.29e412p0, -0x1.365fc6c159004p-3}, {0x1.24924ap0, -0x1.1178ee227e458p-3},
    {0x1.1f7048p0, -0x1.da727838446ap-4},  {0x1.1a7b96p0, -0x1.9335e4d594988p-4},
    {0x1.15b1e6p0, -0x1.4d31165207eacp-4}, {0x1.111112p0, -0x1.08599959e39a5p-4},
    {0x1.0c9714p0, -0x1.894a8349fb262p-5}, {0x1.08421p0, -0x1.0415c89e74404p-5},
    {0x1.041042p0, -0x1.0205a38935667p-6}, {0x1p0, 0},
    {0x1.f07c2p-1, 0x1.f82990e78338p-6},   {0x1.e1e1e2p-1, 0x1.f0a30a01162a7p-5},
    {0x1.d41d42p-1, 0x1.6f0d272e56b4dp-4}, {0x1.c71c72p-1, 0x1.e27074e2af2e8p-4},
    {0x1.bacf92p-1, 0x1.29552c41ff52ep-3}, {0x1.af286cp-1, 0x1.5ff3060a793d5p-3},
    {0x1.a41a42p-1, 0x1.9525a80f456b8p-3}, {0x1.99999ap-1, 0x1.c8ff7a79a9a26p-3},
    {0x1.8f9c18p-1, 0x1.fb918bd5e3e44p-3}, {0x1.861862p-1, 0x1.1675c97aba611p-2},
    {0x1.7d05f4p-1, 0x1.2e8e2bee11d31p-2}, {0x1.745d18p-1, 0x1.4618ba21c5ecap-2},
};
