package dev.retc.internal.host.board;

import com.sun.jna.NativeLong;
import dev.retc.protocol.LinkException;
import dev.retc.protocol.SerialTransport;
import dev.retc.protocol.Transport;
import java.util.Optional;

/**
 * A serial port that Linux lets nobody but root open again. jSerialComm's own lock is advisory, so
 * a serial monitor would ignore it and steal the samples.
 */
public final class ExclusivePort implements Transport {
  /** O_RDWR, O_NOCTTY, O_NONBLOCK and O_CLOEXEC. */
  private static final int OPEN_FLAGS = 0x2 | 0x100 | 0x800 | 0x80000;

  private static final int TIOCEXCL = 0x540C;
  private static final int TIOCNXCL = 0x540D;

  private final Transport port;
  private final Libc libc;
  private final int file;
  private boolean released;

  private ExclusivePort(Transport port, Libc libc, String path) {
    this.port = port;
    this.libc = libc;
    file = libc.open(path, OPEN_FLAGS);
    libc.ioctl(file, new NativeLong(TIOCEXCL));
    Adapter.askForLowLatency(libc, file);
  }

  /** Opens a port as {@link SerialTransport#open} does. */
  public static Transport open(String path, int baud) throws LinkException {
    Optional<Libc> libc = Libc.onLinux();
    Transport port = SerialTransport.open(path, baud);
    if (libc.isEmpty()) {
      return port;
    }
    ExclusivePort exclusive = new ExclusivePort(port, libc.get(), path);
    // Ctrl-C may end the JVM before anyone closes the port.
    Runtime.getRuntime().addShutdownHook(new Thread(exclusive::release));
    return exclusive;
  }

  @Override
  public int read(byte[] buffer, boolean wait) {
    return port.read(buffer, wait);
  }

  @Override
  public boolean write(byte[] bytes, int length) {
    return port.write(bytes, length);
  }

  @Override
  public void close() {
    release();
    port.close();
  }

  /** The mark lasts while anyone has the port open, which on a pty its maker does. */
  private synchronized void release() {
    if (!released) {
      released = true;
      libc.ioctl(file, new NativeLong(TIOCNXCL));
      libc.close(file);
    }
  }
}
