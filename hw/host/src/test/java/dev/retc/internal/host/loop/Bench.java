package dev.retc.internal.host.loop;

import dev.retc.protocol.Transport;

/** A board with a plant, whose time passes only while the host waits for it or the test says so. */
interface Bench extends Transport {
  /** Lets ticks pass that the host does not read yet. */
  void idle(int ticks);

  void pressReset();

  void unplug();

  void stopReading();

  /** The duty on the first output's pins. */
  long duty();

  double[] state();
}
