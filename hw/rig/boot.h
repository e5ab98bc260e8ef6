/* The bootloader, and the reset that leads into it. */
#ifndef RIG_BOOT_H
#define RIG_BOOT_H

#include <sim_avr.h>
#include <stdbool.h>

/* Puts a bootloader's hex file into the flash, to run first after each reset. */
bool boot_load(avr_t *avr, const char *hex);

/* Pulls the reset pin, as the button and the opening of a port do. */
void boot_reset(avr_t *avr);

#endif
