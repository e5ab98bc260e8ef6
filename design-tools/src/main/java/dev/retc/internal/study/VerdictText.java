package dev.retc.internal.study;

import dev.retc.internal.io.Numbers;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** Says who is cheaper than whom, a sentence at a time. */
public final class VerdictText {
  /** A cost of more than this many times the ideal one calls for a word. */
  private static final double FAR = 1.2;

  private VerdictText() {}

  /** Judges the controller called {@code subject} against periodic MPC and against no limit. */
  public static List<String> of(Saving saving, String subject) {
    Outcome own = saving.own();
    Outcome periodic = saving.periodic();
    if (periodic.failure().isPresent()) {
      return List.of("Periodic MPC cannot be run for comparison: " + periodic.failure().get());
    }
    if (!Double.isFinite(own.cost()) || !Double.isFinite(periodic.cost())) {
      return List.of(
          (Double.isFinite(own.cost()) ? "Periodic MPC" : subject)
              + " is unstable, so the costs cannot be compared.");
    }
    if (periodic.cost() == 0) {
      return List.of("Nothing moves the plant; set initial.x or add a scenario.");
    }
    Gain gain = saving.gain();
    List<String> sentences = new ArrayList<>();
    sentences.add(subject + " costs " + change(gain.share()) + " periodic MPC" + caveat(gain));
    phases(gain).ifPresent(sentences::add);
    luck(gain).ifPresent(sentences::add);
    price(own, periodic).ifPresent(sentences::add);
    if (!saving.bandwidthMatters()) {
      sentences.add("Bandwidth is not what limits this plant: " + everyStep(saving) + ".");
    } else if (gain.share() > Gain.SAME
        && Double.isFinite(saving.shareOfPossible())
        && !gain.isWithinSpread()) {
      sentences.addAll(bandwidth(saving));
    }
    return sentences;
  }

  /** Judges the best form of rollout, also against the gated trigger and the ideal. */
  public static List<String> of(Comparison comparison) {
    Outcome rollout = comparison.best().outcome();
    List<String> sentences =
        new ArrayList<>(of(comparison.saving(), "Rollout (" + comparison.best().name() + ")"));
    gated(new Gain(rollout, comparison.gated().outcome())).ifPresent(sentences::add);
    if (rollout.problem().tuning().preview()) {
      sentences.add("The triggers cannot use a preview, so periodic MPC is the fair rival here.");
    }
    comparison.ideal().ifPresent(ideal -> sentences.addAll(ideal(comparison, ideal)));
    return sentences;
  }

  /** What a price did, against the same controller without it. */
  public static String ofPrice(Outcome priced, Outcome unpriced) {
    Gain gain = new Gain(priced, unpriced);
    return "The price leaves %s of the updates, and the cost is %s without it%s."
        .formatted(
            percent(priced.transmissions() / unpriced.transmissions()),
            change(gain.share()),
            gain.uncertainty() > 0
                ? " (+- " + percent(gain.uncertainty()) + " at 95 % confidence)"
                : "");
  }

  private static Optional<String> price(Outcome own, Outcome periodic) {
    double price = own.problem().tuning().sendCost();
    if (price == 0 || periodic.transmissions() == 0) {
      return Optional.empty();
    }
    return Optional.of(
        "It sends %s %% as many updates, and with their price it costs %s periodic MPC."
            .formatted(
                Numbers.brief(100 * own.transmissions() / periodic.transmissions(), 3),
                change(1 - own.pricedCost(price) / periodic.pricedCost(price))));
  }

  private static Optional<String> phases(Gain gain) {
    double[] shares = gain.shareByPhase();
    double[] range = gain.range();
    if (shares.length < 2) {
      return Optional.empty();
    }
    String mean = "That is the mean with the events in each of " + shares.length + " phases";
    return Optional.of(
        range[1] - range[0] > Outcome.WIDE
            ? "%s, which range from %s to %s. As the scenario is written, it is %s."
                .formatted(mean, amount(range[0]), amount(range[1]), amount(shares[0]))
            : mean + ".");
  }

  private static Optional<String> luck(Gain gain) {
    if (gain.isWithinSpread()) {
      return Optional.of(
          "The difference is within the spread over the seeds (+- %s at 95 %% confidence); more --seeds may settle it."
              .formatted(percent(gain.uncertainty())));
    }
    boolean oneSeed =
        gain.own().costBySeed().length == 1 && gain.own().problem().scenario().isRandom();
    return oneSeed
        ? Optional.of(
            "This is one seed, and may be luck; retc compare shows the spread over several.")
        : Optional.empty();
  }

  private static String everyStep(Saving saving) {
    return "MPC that sends at every step costs "
        + change(1 - saving.floor() / saving.periodic().cost())
        + " periodic MPC";
  }

  private static List<String> bandwidth(Saving saving) {
    List<String> sentences = new ArrayList<>();
    sentences.add(
        saving.own().cost() < saving.floor()
            ? "It also costs "
                + change(1 - saving.own().cost() / saving.floor())
                + " MPC that sends at every step."
            : "%s, so that is %s of the possible saving."
                .formatted(everyStep(saving), percent(saving.shareOfPossible())));
    saving
        .matchingPeriod()
        .ifPresent(
            period -> {
              String steps = Numbers.brief(period, 2);
              sentences.add(
                  "For the same cost, periodic MPC needs %s times the bandwidth: an update every %s, not every %s."
                      .formatted(
                          Numbers.brief(saving.bandwidthFactor(), 2),
                          steps.equals("1") ? "step" : steps + " steps",
                          Numbers.brief(saving.bucketPeriod(), 3)));
            });
    return sentences;
  }

  private static Optional<String> gated(Gain gain) {
    if (!Double.isFinite(gain.share()) || !Double.isFinite(gain.rival().cost())) {
      return Optional.empty();
    }
    String spread = gain.isWithinSpread() ? " That is within the spread over the seeds." : "";
    Gain reverse = gain.reversed();
    return Optional.of(
        reverse.share() > Gain.SAME
            ? "The gated trigger, tuned to this very scenario, costs "
                + change(reverse.share())
                + " rollout"
                + caveat(reverse)
                + spread
            : "Rollout costs "
                + change(gain.share())
                + " the gated trigger"
                + caveat(gain)
                + spread);
  }

  /** MPC at every step has all of rollout's faults but the bucket, so it tells the causes apart. */
  private static List<String> ideal(Comparison comparison, Outcome ideal) {
    ToDoubleFunction<Outcome> overIdeal =
        other -> (ideal.runs().size() > 1 ? other : other.asWritten()).cost() / ideal.cost();
    Outcome rollout = comparison.best().outcome();
    double ratio = overIdeal.applyAsDouble(rollout);
    if (!Double.isFinite(ratio)) {
      return List.of();
    }
    if (ratio <= FAR) {
      return List.of("Rollout costs " + change(1 - ratio) + " the ideal plan.");
    }
    double unlimited =
        overIdeal.applyAsDouble(comparison.entries(Comparison.Group.UNLIMITED).get(0).outcome());
    List<String> sentences = new ArrayList<>();
    sentences.add(
        "Rollout is far from the ideal plan: it costs "
            + Numbers.brief(ratio, 3)
            + " times as much.");
    if (unlimited > Math.min(FAR, Math.sqrt(ratio))) {
      sentences.add(
          "Even MPC that sends at every step costs %s times the ideal, so try %s."
              .formatted(Numbers.brief(unlimited, 3), remedies(rollout.problem())));
    } else {
      sentences.add(
          "Most of that is the bandwidth limit, so try a higher bucket.rate or bucket.size, or retc tune for a longer horizon.");
    }
    return sentences;
  }

  private static String remedies(Problem problem) {
    List<String> remedies = new ArrayList<>();
    Scenario scenario = problem.scenario();
    boolean offsetFree = problem.observer().filter(Problem.Observer::offsetFree).isPresent();
    if (!scenario.loads().isEmpty() || scenario.truth().differsFrom(problem)) {
      remedies.add(offsetFree ? "a larger observer.load_noise" : "observer.offset_free = true");
    }
    if (problem.observer().isPresent() && !scenario.pushes().isEmpty()) {
      remedies.add("a larger observer.process_noise");
    }
    if (problem.tuning().errorBounds().isPresent()) {
      remedies.add("smaller bounds on errors");
    }
    if (problem.control().terminalShape() == Problem.Shape.ELLIPSOID) {
      remedies.add("terminal.set = \"polytope\"");
    }
    if (problem.tuning().workLimit().isPresent()) {
      remedies.add("a higher controller.work_limit");
    }
    remedies.add("a longer controller.horizon");
    return String.join(", or ", remedies);
  }

  private static String change(double saved) {
    return amount(saved) + (Math.abs(saved) < Gain.SAME ? " as" : " than");
  }

  private static String amount(double saved) {
    if (Math.abs(saved) < Gain.SAME) {
      return "the same";
    }
    return percent(Math.abs(saved)) + (saved > 0 ? " less" : " more");
  }

  private static String caveat(Gain gain) {
    int order = Double.compare(gain.own().violations(), gain.rival().violations());
    return order == 0
        ? "."
        : (order < 0 ? ", which" : ", but") + " breaks constraints in more steps.";
  }

  private static String percent(double share) {
    return Numbers.brief(100 * share, 3) + " %";
  }
}
