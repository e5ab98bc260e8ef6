package dev.retc.protocol;

import java.util.List;

/** The exchanges before the ticks start. Unlike the rest, they repeat, wait and throw. */
final class Handshake {
  private static final int DELAY_ATTEMPTS = 10;

  /** A silent read takes a tenth of a second. */
  private static final int SILENCES_PER_ATTEMPT = 3;

  /** A device that never stops talking makes no silences, so time must end an attempt too. */
  private static final long ATTEMPT_NANOS = 300_000_000;

  private static final int LEAST_READS_PER_ATTEMPT = 3;

  /** So many attempts' time of listening, then so many requests. */
  private record Round(int listening, int requests) {}

  /**
   * A Mega's bootloader takes any byte in its first second as the start of an upload, and then
   * needs five seconds of silence to leave. So a greeting listens first, and again if nobody
   * answers.
   */
  private static final List<Round> GREETING = List.of(new Round(5, 7), new Round(20, 3));

  /**
   * The greeting may date from before the reset, so the bootloader may need its silence here too.
   */
  private static final List<Round> CONFIGURING = List.of(new Round(0, 10), new Round(20, 10));

  /** Stands for a message of any type. */
  private static final int ANY = -1;

  private Handshake() {}

  static Abilities greet(Link link) throws LinkException {
    long damagedBefore = link.damagedFrames();
    for (Round round : GREETING) {
      if (greet(link, round)) {
        return Abilities.read(link.reader);
      }
    }
    throw new LinkException(
        link.damagedFrames() > damagedBefore
            ? "the device does not speak the retc protocol at this baud rate; check the port and the rate"
            : "no retc board answers; check the port and the baud rate, and flash the firmware");
  }

  private static boolean greet(Link link, Round round) throws LinkException {
    Runnable hello = () -> link.writer.begin(Wire.HELLO);
    if (listen(link, round.listening) && link.reader.type() == Wire.ABILITIES) {
      // The board has just started. It gets its HELLO, whose answer would say nothing new.
      send(link, hello);
      return true;
    }
    return exchange(link, hello, Wire.ABILITIES, round.requests);
  }

  static int configure(Link link, Abilities board, Configuration wanted) throws LinkException {
    int answer = wanted.answer(board);
    if (answer == 0) {
      Runnable request = () -> wanted.write(link.writer.begin(Wire.CONFIGURE), board.valueBytes());
      if (!exchange(link, request, Wire.CONFIGURED, CONFIGURING)) {
        throw new LinkException("the board does not answer its configuration; check the cable");
      }
      answer = (int) link.reader.unsigned(1);
    }
    if (answer != 0) {
      throw new LinkException(refusal(answer, board, wanted));
    }
    return (int) link.reader.unsigned(2);
  }

  static void setDelay(Link link, int ticks) throws LinkException {
    int asked = Math.max(0, Math.min(0xFF, ticks));
    if (!exchange(
        link, () -> link.writer.begin(Wire.DELAY).put(asked, 1), Wire.DELAYED, DELAY_ATTEMPTS)) {
      throw new LinkException(
          "the board does not answer a request for a delay, so it speaks protocol version 1; flash the firmware that came with this retc");
    }
    if (link.reader.unsigned(1) != ticks) {
      throw new LinkException(
          "the board refuses a delay of %d ticks; it takes 1 to %d, in tick mode and before it is armed"
              .formatted(ticks, link.reader.unsigned(1)));
    }
  }

  private static String refusal(int answer, Abilities board, Configuration wanted) {
    return switch (answer) {
      case 2 ->
          "the board cannot tick every "
              + wanted.periodMicros()
              + " us; it needs a multiple of "
              + board.periodStepMicros()
              + " us, from "
              + board.shortestPeriodMicros()
              + " us to a few seconds";
      case 3 -> "the board cannot count this bucket; use a size below 2^31";
      case 4 ->
          "the board lacks a channel; it has "
              + board.outputs()
              + " PWM outputs, "
              + board.analogInputs()
              + " analog inputs and "
              + board.encoders()
              + " encoders";
      case 5 -> "a safe value is outside its output's range";
      default -> "the board refuses the configuration with code " + answer + "; use fewer channels";
    };
  }

  private static boolean exchange(Link link, Runnable request, int answerType, List<Round> rounds)
      throws LinkException {
    for (Round round : rounds) {
      listen(link, round.listening);
      if (exchange(link, request, answerType, round.requests)) {
        return true;
      }
    }
    return false;
  }

  private static boolean exchange(Link link, Runnable request, int answerType, int attempts)
      throws LinkException {
    for (int attempt = 0; attempt < attempts; attempt++) {
      send(link, request);
      if (await(link, answerType)) {
        return true;
      }
    }
    return false;
  }

  /** Stays silent until any message comes, for at most so many attempts' time. */
  private static boolean listen(Link link, int attempts) throws LinkException {
    for (int attempt = 0; attempt < attempts; attempt++) {
      if (await(link, ANY)) {
        return true;
      }
    }
    return false;
  }

  private static void send(Link link, Runnable request) throws LinkException {
    request.run();
    if (!link.send()) {
      throw closed();
    }
  }

  /** Waits one attempt's time for a message of that type. */
  private static boolean await(Link link, int type) throws LinkException {
    long end = System.nanoTime() + ATTEMPT_NANOS;
    int silences = 0;
    for (int reads = 0;
        silences < SILENCES_PER_ATTEMPT
            && (reads < LEAST_READS_PER_ATTEMPT || System.nanoTime() < end);
        reads++) {
      Link.Event event = link.nextMessage(true);
      if (event == Link.Event.CLOSED) {
        throw closed();
      }
      if (event == Link.Event.SAMPLE && (type == ANY || link.reader.type() == type)) {
        return true;
      }
      silences += event == Link.Event.SILENCE ? 1 : 0;
    }
    return false;
  }

  private static LinkException closed() {
    return new LinkException("the port closed during the handshake; was the board unplugged?");
  }
}
