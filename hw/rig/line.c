#include "line.h"

#include <avr_uart.h>
#include <fcntl.h>
#include <poll.h>
#include <pty.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "radio.h"
#include "wiring.h"

enum { UCSR0B = 0xC1 };

/* A USB chip passes the board's bytes on when its timer runs out, or its packet is full. */
typedef struct {
  const char *name;
  unsigned timer_us, packet_bytes;
} UsbChip;

static const UsbChip CHIPS[] = {
    {"none", 0, 1}, {"radio", 0, 1}, {"16u2", 4096, 97}, {"ftdi", 16000, 62}};

Line line;

static const UsbChip *chip;
static uint8_t packet[128];
static unsigned packet_length;
static avr_cycle_count_t flushed_at;

static bool over_radio;
static Radio to_host = {.seed = 1}, to_board = {.seed = 2};

static int master, openings;
static avr_t *avr;
static bool uart_full;
static uint8_t waiting[1 << 16];
static size_t waiting_from, waiting_to;

static avr_irq_t *uart(int index) { return avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), index); }

static void flush_if_due(void) {
  static uint8_t last;
  if (packet_length < chip->packet_bytes &&
      avr->cycle - flushed_at < chip->timer_us * CYCLES_PER_US) {
    return;
  }
  /* With nobody reading, bytes are lost as on a wire. */
  ssize_t count = packet_length > 0 ? write(master, packet, packet_length) : 0;
  line.sent += count > 0 ? (unsigned long)count : 0;
  for (unsigned i = 0; i < packet_length; last = packet[i++]) {
    line.frames += packet[i] == 0 && last != 0;
  }
  packet_length = 0;
  flushed_at = avr->cycle;
}

static uint64_t now_us(void) { return avr->cycle / CYCLES_PER_US; }

static void pass_to_host(uint8_t byte) {
  packet[packet_length++] = byte;
  flush_if_due();
}

static void on_output(avr_irq_t *irq, uint32_t value, void *parameter) {
  (void)irq, (void)parameter;
  if (over_radio) {
    radio_put(&to_host, (uint8_t)value, now_us());
  } else {
    pass_to_host((uint8_t)value);
  }
}

static void pump_radio(void) {
  while (waiting_from < waiting_to) {
    radio_put(&to_board, waiting[waiting_from++], now_us());
  }
  int byte;
  while (!uart_full && (byte = radio_take(&to_board, now_us())) >= 0) {
    avr_raise_irq(uart(UART_IRQ_INPUT), (uint32_t)byte);
  }
  while ((byte = radio_take(&to_host, now_us())) >= 0) {
    pass_to_host((uint8_t)byte);
  }
}

static void on_full(avr_irq_t *irq, uint32_t full, void *parameter) {
  (void)irq, (void)parameter;
  uart_full = full != 0;
}

void line_restart(void) {
  /* Otherwise simavr sleeps while the firmware polls, and prints what it sends. */
  uint32_t flags = 0;
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
  uart_full = false;
  /* simavr starts with the transmitter on, and loses UDRE for good when Arduino's init() ends that.
   */
  avr->data[UCSR0B] = 0;
}

const char *line_open(avr_t *board, const char *usb_chip) {
  avr = board;
  for (size_t i = 0; i < sizeof CHIPS / sizeof *CHIPS; i++) {
    chip = strcmp(usb_chip, CHIPS[i].name) == 0 ? &CHIPS[i] : chip;
  }
  over_radio = strcmp(usb_chip, "radio") == 0;
  struct termios raw = {0};
  cfmakeraw(&raw);
  raw.c_cflag |= CREAD;
  /* This end stays open too, so that the line outlives one host after another. */
  int slave;
  if (chip == NULL || openpty(&master, &slave, NULL, &raw, NULL) != 0 ||
      fcntl(master, F_SETFL, O_NONBLOCK) != 0) {
    return NULL;
  }
  line_restart();
  avr_irq_register_notify(uart(UART_IRQ_OUTPUT), on_output, NULL);
  avr_irq_register_notify(uart(UART_IRQ_OUT_XOFF), on_full, NULL);
  openings = inotify_init1(IN_NONBLOCK);
  inotify_add_watch(openings, ttyname(slave), IN_OPEN);
  return ttyname(slave);
}

bool line_was_opened(void) {
  char events[1024];
  return read(openings, events, sizeof events) > 0;
}

void line_pump(int wait_ms) {
  flush_if_due();
  if (waiting_from == waiting_to) {
    waiting_from = waiting_to = 0;
  }
  struct pollfd readable = {master, POLLIN, 0};
  if (!line.deaf && poll(&readable, 1, wait_ms) > 0) {
    ssize_t count = read(master, waiting + waiting_to, sizeof waiting - waiting_to);
    waiting_to += count > 0 ? (size_t)count : 0;
    line.received += count > 0 ? (unsigned long)count : 0;
  }
  if (over_radio) {
    pump_radio();
  }
  while (waiting_from < waiting_to && !uart_full) {
    avr_raise_irq(uart(UART_IRQ_INPUT), waiting[waiting_from++]);
  }
}
