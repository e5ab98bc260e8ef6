package dev.retc.internal.cli;

import dev.retc.internal.host.board.RigModel;
import picocli.CommandLine.Command;

@Command(
    name = "rig-model",
    hidden = true,
    description = "Print a problem's plant for hw/rig/run. The format is internal and may change.",
    footer = "  retc rig-model examples/rc-circuit.toml")
final class RigModelCommand extends ProblemCommand {
  @Override
  public void run() {
    out().print(RigModel.of(open().problem()));
  }
}
