package dev.retc.internal.host.board;

import dev.retc.internal.host.exchange.Ending;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.JobFailed;
import dev.retc.protocol.Abilities;
import dev.retc.protocol.Configuration;
import dev.retc.protocol.Link;
import dev.retc.protocol.LinkException;
import dev.retc.protocol.Sample;
import dev.retc.protocol.Transport;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** Reads all of a board's inputs and times the line. Outputs move only if duties are given. */
public final class Probe {
  private static final long PERIOD_MICROS = 100_000;
  private static final int LIFETIME = 5;
  private static final int MOST_SILENCES = 30;

  /** The counts of each input at one tick, and the duty on each output as a share. */
  public record Readings(List<Long> analog, List<Long> encoders, List<Double> duties) {}

  public final Abilities abilities;

  /** In nanoseconds. */
  public final Histogram roundTrips = new Histogram(3);

  private final Link link;
  private final long[] duties;
  private final boolean drives;

  /** {@code wanted} maps PWM outputs, from 1, to duties from −1 to 1. */
  public Probe(Transport transport, Map<Integer, Double> wanted) throws LinkException {
    link = new Link(transport);
    abilities = link.greet();
    duties = new long[abilities.outputs()];
    drives = !wanted.isEmpty();
    wanted.forEach(
        (output, share) -> {
          if (output < 1 || output > duties.length) {
            throw new BadInput(
                "--drive names output " + output + ", but the board has 1 to " + duties.length);
          }
          duties[output - 1] = Math.round(share * (double) (abilities.pwmSteps() - 1));
        });
    link.configure(
        new Configuration(
            PERIOD_MICROS,
            false,
            LIFETIME,
            new Configuration.Bucket(1, 1, 1, 1),
            IntStream.range(0, duties.length)
                .mapToObj(i -> new Configuration.Output(i, true, 0))
                .toList(),
            Stream.concat(
                    inputs(false, abilities.analogInputs()), inputs(true, abilities.encoders()))
                .toList()));
  }

  private static Stream<Configuration.Input> inputs(boolean encoder, int count) {
    return IntStream.range(0, count).mapToObj(i -> new Configuration.Input(encoder, i));
  }

  /** Passes on ten samples a second, while told to go on, and leaves the outputs at zero. */
  public void run(long samples, BooleanSupplier goOn, Consumer<Readings> listener) {
    try {
      for (long i = 0; i < samples && goOn.getAsBoolean(); i++) {
        await(Link.Event.SAMPLE);
        Sample sample = link.sample();
        long start = System.nanoTime();
        if (link.ping() && await(Link.Event.PONG) == Link.Event.PONG) {
          roundTrips.recordValue(System.nanoTime() - start);
        }
        if (drives && !(sample.armed() ? link.update(sample.tick() + 1, duties) : link.arm())) {
          throw new JobFailed(Ending.UNHEARD.message);
        }
        listener.accept(readings(sample));
      }
    } finally {
      link.stop();
    }
    // Closing the port may discard the stop until the board has seen it.
    for (int i = 0; i < LIFETIME && link.sample().armed(); i++) {
      link.stop();
      await(Link.Event.SAMPLE);
    }
    if (link.sample().armed()) {
      throw new JobFailed(Ending.UNCONFIRMED.message);
    }
  }

  /** Waits for that event or a sample, whichever comes first. */
  private Link.Event await(Link.Event wanted) {
    for (int silences = 0; silences < MOST_SILENCES; ) {
      Link.Event event = link.next(true);
      if (event == wanted || event == Link.Event.SAMPLE) {
        return event;
      }
      if (event == Link.Event.CLOSED || event == Link.Event.RESET) {
        throw new JobFailed((event == Link.Event.CLOSED ? Ending.CLOSED : Ending.RESET).message);
      }
      silences += event == Link.Event.SILENCE ? 1 : 0;
    }
    throw new JobFailed(Ending.SILENT.message);
  }

  private Readings readings(Sample sample) {
    int analog = abilities.analogInputs();
    return new Readings(
        IntStream.range(0, analog).mapToObj(sample::reading).toList(),
        IntStream.range(analog, analog + abilities.encoders()).mapToObj(sample::reading).toList(),
        IntStream.range(0, duties.length)
            .mapToObj(i -> sample.duty(i) / (double) abilities.pwmSteps())
            .toList());
  }
}
