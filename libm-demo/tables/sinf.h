/* Made by sinf.sollya. */
static const double two_over_pi = 0x1.45f306dc9c883p-1;

/* The high part has 37 bits, so its product by a k of 15 bits is exact. */
static const double half_pi_high = 0x1.921fb5444p0;
static const double half_pi_low = 0x1.68c234c4c6629p-39;

/* sin(r) and cos(r), for |r| <= pi / 4. */
static const double s3 = -0x1.5555554c71c66p-3;
static const double s5 = 0x1.1111086a596c2p-7;
static const double s7 = -0x1.a00f7f224d58bp-13;
static const double s9 = 0x1.6cd1f12302d85p-19;
static const double c2 = -0x1.ffffffcb82a77p-2;
static const double c4 = 0x1.55553c78820f6p-5;
static const double c6 = -0x1.6c07f1600aa5fp-10;
static const double c8 = 0x1.99169d9cc3e42p-16;
