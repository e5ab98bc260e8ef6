package dev.retc.internal.cli;

import dev.retc.internal.design.ProblemSource;
import dev.retc.internal.host.exchange.Job;
import dev.retc.internal.host.loop.LoopProcess;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.io.TextFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Runs the everyday commands on a small problem, so that the launcher can note which classes they
 * load and archive them.
 */
public final class Rehearsal {
  private Rehearsal() {}

  /** Takes a directory to write in. */
  public static void main(String[] args) throws IOException {
    Path problem = Path.of(args[0], "problem.toml");
    Files.writeString(problem, TextFile.resource(Rehearsal.class, "rehearsal.toml"));
    String page = Path.of(args[0], "page.html").toString();
    String saved = Path.of(args[0], "controller.retc").toString();
    run("design", problem.toString(), "--out", saved);
    run("simulate", saved, "--steps=20", "--report", page);
    run("simulate", saved, "--steps=20", "--json");
    ProblemSource source = ProblemSource.open(Path.of(saved), List.of());
    LoopProcess.rehearse(new Job.ClosedLoop(source.problem(), source.controller()));
  }

  private static void run(String... args) {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    if (Retc.run(nowhere, nowhere, args) != 0) {
      throw new JobFailed("could not rehearse " + args[0]);
    }
  }
}
