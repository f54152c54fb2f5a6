/* One run of a kernel, as campaign.py writes it: this header, then the kernel's three inputs. The
   driver copies that and adds the output. Numbers have their low byte first. */
#ifndef GAPPA_TESTSUITE_OPERATIONS_RECORD_H
#define GAPPA_TESTSUITE_OPERATIONS_RECORD_H

enum { INPUTS = 3, BUFFERS = 4, BUFFER_SIZE = 2048, UNWRITTEN = 0xa5 };

typedef struct {
  unsigned char kernel[2], sizes[BUFFERS][2];
  unsigned char mode; /* To nearest, toward zero, down or up. */
  unsigned char flushes;
  unsigned char element_size, precision; /* Of the output. An integer's precision is zero. */
} record;

static inline unsigned record_number(const unsigned char bytes[2])
{
  return bytes[0] + 256U * bytes[1];
}

#endif
