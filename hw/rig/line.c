#include "line.h"

#include <avr_uart.h>
#include <fcntl.h>
#include <poll.h>
#include <pty.h>
#include <unistd.h>

enum { UCSR0B = 0xC1 };

Line line;

static int master;
static avr_t *avr;
static bool uart_full;
static uint8_t waiting[1 << 16];
static size_t waiting_from, waiting_to;

static avr_irq_t *uart(int index) { return avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), index); }

static void on_output(avr_irq_t *irq, uint32_t value, void *parameter) {
  (void)irq, (void)parameter;
  static uint8_t last;
  uint8_t byte = (uint8_t)value;
  /* With nobody reading, bytes are lost as on a wire. */
  line.sent += write(master, &byte, 1) == 1;
  line.frames += byte == 0 && last != 0;
  last = byte;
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

const char *line_open(avr_t *board) {
  avr = board;
  struct termios raw = {0};
  cfmakeraw(&raw);
  raw.c_cflag |= CREAD;
  /* This end stays open too, so that the line outlives one host after another. */
  int slave;
  if (openpty(&master, &slave, NULL, &raw, NULL) != 0 || fcntl(master, F_SETFL, O_NONBLOCK) != 0) {
    return NULL;
  }
  line_restart();
  avr_irq_register_notify(uart(UART_IRQ_OUTPUT), on_output, NULL);
  avr_irq_register_notify(uart(UART_IRQ_OUT_XOFF), on_full, NULL);
  return ttyname(slave);
}

void line_pump(int wait_ms) {
  if (waiting_from == waiting_to) {
    waiting_from = waiting_to = 0;
  }
  struct pollfd readable = {master, POLLIN, 0};
  if (!line.deaf && poll(&readable, 1, wait_ms) > 0) {
    ssize_t count = read(master, waiting + waiting_to, sizeof waiting - waiting_to);
    waiting_to += count > 0 ? (size_t)count : 0;
    line.received += count > 0 ? (unsigned long)count : 0;
  }
  while (waiting_from < waiting_to && !uart_full) {
    avr_raise_irq(uart(UART_IRQ_INPUT), waiting[waiting_from++]);
  }
}
