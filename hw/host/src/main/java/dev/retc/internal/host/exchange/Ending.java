package dev.retc.internal.host.exchange;

/** Why a run ended. */
public enum Ending {
  DONE(""),
  INFEASIBLE("no feasible plan at the start"),
  CLOSED("the port has closed; was the board unplugged?"),
  RESET("the board was reset in mid-run; check its supply, and that nothing else opens the port"),
  SILENT("the board has stopped sending samples; check its cable and supply"),
  UNHEARD("the board has stopped reading what is sent to it; check the cable, and reset the board"),
  DISARMED("the board was disarmed in mid-run; is another program writing to the port?"),
  TRIPPED("tripped"),
  MISSING(
      "the updates keep missing their tick, so the plant was not under control; check the round trip with retc probe, and the cable, or raise hardware.delay or plant.period"),
  UNCONFIRMED(
      "the board did not confirm the stop, so its outputs may be on until the last update expires");

  public final String message;

  Ending(String message) {
    this.message = message;
  }
}
