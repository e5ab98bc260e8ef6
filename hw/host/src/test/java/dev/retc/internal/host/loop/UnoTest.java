package dev.retc.internal.host.loop;

import dev.retc.internal.problem.Problem;

class UnoTest extends OnChip {
  @Override
  Bench benchFor(Problem problem) {
    return new RigBench(problem, "uno");
  }
}
