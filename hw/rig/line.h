/* The simulated board's serial line, on a pseudo-terminal. */
#ifndef RIG_LINE_H
#define RIG_LINE_H

#include <sim_avr.h>
#include <stdbool.h>

typedef struct {
  unsigned long received; /* bytes read from the host */
  unsigned long sent;     /* bytes written to the host */
  unsigned long frames;   /* whole frames among those */
  bool deaf;              /* whether the board has stopped reading */
} Line;

extern Line line;

/* Returns the path that the host opens, or NULL. The chip is "none", "16u2", "ftdi" or "radio". */
const char *line_open(avr_t *avr, const char *usb_chip);

/* Returns whether a host has opened the port since the last call. */
bool line_was_opened(void);

/* Reads what the host has written, waiting that long for it, and passes on what the UART takes. */
void line_pump(int wait_ms);

/* Tells the line that the UART has been reset. */
void line_restart(void);

#endif
