package dev.hunch.internal.memory;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** A snapshot of this process's memory mappings, as Linux lists them. Immutable. */
final class MemoryMap {
  private static final File SOURCE = new File("/proc/self/maps");

  static final boolean IS_AVAILABLE = SOURCE.canRead();

  private record Mapping(long firstPage, long endPage, Backing backing) {}

  /**
   * The {@link System#nanoTime} before it was read. The map includes every mapping that existed
   * then.
   */
  final long time;

  /** In the order of their addresses. */
  private final List<Mapping> mappings = new ArrayList<>();

  /** Each line is {@code start-end permissions offset major:minor inode path}. */
  MemoryMap(String text, long time) {
    this.time = time;
    for (int line = 0, end; (end = text.indexOf('\n', line)) >= 0; line = end + 1) {
      mappings.add(parse(text, line));
    }
  }

  /** Reads the current map. If that fails, the map is empty and every backing is unknown. */
  static MemoryMap read() {
    long time = System.nanoTime();
    // Not a channel, which an interrupt would close.
    try (InputStream in = new FileInputStream(SOURCE)) {
      return new MemoryMap(new String(in.readAllBytes(), ISO_8859_1), time);
    } catch (IOException | NumberFormatException | IndexOutOfBoundsException unreadable) {
      return new MemoryMap("", time);
    }
  }

  private static Mapping parse(String text, int line) {
    int dash = text.indexOf('-', line);
    int permissions = text.indexOf(' ', dash) + 1;
    int offset = text.indexOf(' ', permissions) + 1;
    int major = text.indexOf(' ', offset) + 1;
    int minor = text.indexOf(':', major) + 1;
    int inode = text.indexOf(' ', minor) + 1;
    long start = hex(text, line, dash);
    long number = Long.parseUnsignedLong(text, inode, text.indexOf(' ', inode), 10);
    boolean isShared = text.charAt(offset - 2) == 's';
    long device = hex(text, major, minor - 1) << Integer.SIZE | hex(text, minor, inode - 1);
    Backing backing =
        number != 0
            ? Backing.ofFile(device, number, hex(text, offset, major - 1), start)
            : isShared ? Backing.ANY_FILE : Backing.ANONYMOUS;
    long end = hex(text, dash + 1, permissions - 1);
    return new Mapping(start >>> Backing.PAGE_SHIFT, end >>> Backing.PAGE_SHIFT, backing);
  }

  private static long hex(String text, int from, int to) {
    return Long.parseUnsignedLong(text, from, to, 16);
  }

  /** The backing of a range of pages, both ends included. */
  Backing backingOf(long firstPage, long lastPage) {
    Backing found = null;
    long next = firstPage;
    for (int i = firstEndingAfter(firstPage); i < mappings.size(); i++) {
      Mapping mapping = mappings.get(i);
      if (mapping.firstPage() > next || (found != null && !mapping.backing().continues(found))) {
        break;
      }
      found = mapping.backing();
      next = mapping.endPage();
      if (next > lastPage) {
        return found;
      }
    }
    return Backing.UNKNOWN;
  }

  private int firstEndingAfter(long page) {
    int low = 0;
    for (int high = mappings.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (mappings.get(middle).endPage() > page) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
