package dev.retc.internal.host.loop;

import dev.retc.internal.io.JobFailed;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.problem.Hardware;
import java.util.Optional;

/**
 * What the delay leaves for a search. All times are in microseconds.
 *
 * @param delay the ticks that an update has to get back, at least 1
 * @param usual the round trip of a sample and its update, in a quiet moment
 * @param worst the longest that it is taken to be
 * @param fallback a decision without a search
 */
record Timing(long period, int delay, double usual, double worst, double fallback) {
  /** The rest of what is left is for the jitter of the line and the machine. */
  private static final double SEARCH_SHARE = 0.8;

  double left() {
    return (double) (delay * period) - usual;
  }

  /** How long after its sample was due a search must end. */
  long searchNanos() {
    return nanos(left());
  }

  long longestSearchNanos() {
    return nanos(Math.min(left(), (double) period));
  }

  private long nanos(double room) {
    return (long) (1e3 * Math.max(0, SEARCH_SHARE * room - 2 * fallback));
  }

  /** The delay at which no update would be late. */
  int neededDelay() {
    return (int) Math.ceil((worst + 2 * fallback) / (double) period);
  }

  private String mend() {
    return neededDelay() <= Hardware.LONGEST_DELAY
        ? "Set hardware.delay = %d, or lengthen plant.period".formatted(neededDelay())
        : "Lengthen plant.period, since hardware.delay is %d at most"
            .formatted(Hardware.LONGEST_DELAY);
  }

  /** Refuses a loop that cannot be in time. {@code advice} is on the adapter, if there is any. */
  void check(Optional<String> advice) {
    if (left() <= 0) {
      throw new JobFailed(
          "the round trip is too long for the period: a sample and its update take %s us of %d us, so every update would be late. %s%s"
              .formatted(
                  Numbers.brief(usual, 3),
                  delay * period,
                  mend(),
                  advice.map(". "::concat).orElse("")));
    }
    if (fallback > Math.min(left(), (double) period)) {
      throw new JobFailed(
          "the solve time is too long for the period: even a decision with no search takes %s us, and the line and the board leave %s us. Lengthen plant.period, or shorten controller.horizon"
              .formatted(
                  Numbers.brief(fallback, 3), Numbers.brief(Math.min(left(), (double) period), 3)));
    }
  }

  /** Says what was measured, and which delay would do. */
  String roundTrip() {
    String measured =
        "A round trip takes %s to %s ms"
            .formatted(Numbers.brief(usual / 1e3, 3), Numbers.brief(worst / 1e3, 3));
    return neededDelay() > delay
        ? measured + ", so some updates will be late. " + mend() + "."
        : measured + ", for which hardware.delay = " + neededDelay() + " will do.";
  }
}
