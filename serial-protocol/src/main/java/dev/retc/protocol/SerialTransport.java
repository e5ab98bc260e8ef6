package dev.retc.protocol;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A serial port, through jSerialComm. */
public final class SerialTransport implements Transport {
  /**
   * A serial port of this machine.
   *
   * @param path what {@link #open} takes
   * @param description what the device calls itself
   */
  public record Port(String path, String description) {}

  private static final int READ_TIMEOUT_MILLIS = 100;
  private static final int PERMISSION_DENIED = 13;

  private static boolean loaded;

  private final SerialPort port;

  private SerialTransport(SerialPort port) {
    this.port = port;
  }

  /** Lists the machine's serial ports. */
  public static List<Port> ports() throws LinkException {
    loadLibrary();
    return Arrays.stream(SerialPort.getCommPorts())
        .map(port -> new Port(port.getSystemPortPath(), port.getPortDescription()))
        .sorted(Comparator.comparing(Port::path))
        .toList();
  }

  /**
   * Opens exactly this port, 8N1, for this process alone.
   *
   * @throws LinkException if it is missing, busy, forbidden or no serial port
   */
  public static SerialTransport open(String path, int baud) throws LinkException {
    // For a missing path, jSerialComm would take any device with the same last name.
    if (File.separatorChar == '/' && !new File(path).exists()) {
      throw new LinkException(missing(path));
    }
    if (new File(path).isFile() || new File(path).isDirectory()) {
      throw new LinkException(path + " is not a serial port; see retc ports");
    }
    loadLibrary();
    SerialPort port;
    try {
      port = SerialPort.getCommPort(path);
    } catch (SerialPortInvalidPortException e) {
      throw new LinkException(path + " is not a serial port; see retc ports", e);
    }
    port.setComPortParameters(baud, 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
    port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, READ_TIMEOUT_MILLIS, 0);
    if (!port.openPort(0)) {
      throw new LinkException(whyNot(path, port.getLastErrorCode()));
    }
    port.flushIOBuffers();
    return new SerialTransport(port);
  }

  private static String missing(String path) {
    return "there is no port " + path + "; plug the board in, and see retc ports";
  }

  private static String whyNot(String path, int error) {
    // On Windows, 2 is ERROR_FILE_NOT_FOUND.
    if (error == 2 && File.separatorChar != '/') {
      return missing(path);
    }
    return switch (error) {
      case PERMISSION_DENIED ->
          "no permission to open " + path + "; join its group, which is often dialout";
      // EAGAIN on Linux and macOS, EBUSY, Windows' access denied, and already open in this JVM.
      case 11, 35, 16, 5, 2 ->
          path + " is busy; close the program that has it open, such as a serial monitor";
      default ->
          path
              + " cannot be opened as a serial port at this baud rate (error "
              + error
              + "); see retc ports";
    };
  }

  /** Runs a task at the JVM's exit while ports can still be written, which a plain hook may not. */
  public static void beforeExit(Runnable task) throws LinkException {
    loadLibrary();
    SerialPort.addShutdownHook(new Thread(task));
  }

  /**
   * jSerialComm loads its native code from the temporary or the home directory, and unpacks it
   * there world-writable. So it is given a private directory for both.
   */
  private static synchronized void loadLibrary() throws LinkException {
    if (loaded) {
      return;
    }
    Map<String, String> shared =
        Stream.of("java.io.tmpdir", "user.home")
            .collect(Collectors.toMap(name -> name, System::getProperty));
    try {
      Path own = Files.createTempDirectory("retc-serial");
      try {
        shared.keySet().forEach(name -> System.setProperty(name, own.toString()));
        loaded = !SerialPort.getVersion().isEmpty();
      } finally {
        shared.forEach(System::setProperty);
        try (Stream<Path> files = Files.walk(own)) {
          // Windows keeps a loaded library's file, so a failure is no error.
          files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        }
      }
    } catch (IOException | UnsatisfiedLinkError e) {
      throw new LinkException("cannot load the serial library: " + e.getMessage(), e);
    }
  }

  @Override
  public int read(byte[] buffer, boolean wait) {
    int available = wait ? buffer.length : port.bytesAvailable();
    int count =
        available <= 0 ? available : port.readBytes(buffer, Math.min(available, buffer.length));
    return count < 0 ? CLOSED : count;
  }

  @Override
  public boolean write(byte[] bytes, int length) {
    return port.writeBytes(bytes, length) == length;
  }

  @Override
  public void close() {
    port.closePort();
  }
}
