#include "boot.h"

#include <sim_hex.h>
#include <sim_regbit.h>

#include "line.h"

bool boot_load(avr_t *avr, const char *hex) {
  ihex_chunk_p chunks;
  if (read_ihex_chunks(hex, &chunks) < 1 || chunks[0].baseaddr > avr->flashend) {
    return false;
  }
  /* Debian's Optiboot is 20 bytes too long for its place. Its jumps are relative, so it can move.
   */
  uint32_t start = chunks[0].baseaddr;
  if (start + chunks[0].size > avr->flashend + 1) {
    start = avr->flashend + 1 - chunks[0].size;
  }
  avr_loadcode(avr, chunks[0].data, chunks[0].size, start);
  avr->reset_pc = start;
  avr->codeend = avr->flashend;
  return true;
}

void boot_reset(avr_t *avr) {
  avr_reset(avr);
  /* A bootloader waits for an upload only after this kind of reset. */
  avr_regbit_set(avr, avr->reset_flags.extrf);
  line_restart();
}
