package dev.hunch.internal.buffer.chunk;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Array;
import java.util.Objects;

/**
 * Implements bulk accesses of buffered memory. A range is read into a temporary array, the JDK's
 * method works on that, and the result is written from there. Each method throws where the JDK's
 * would.
 *
 * <p>A site may be {@link AccessSite#NONE}. A segment access has two consecutive sites: the first
 * for whole words, and the second for single bytes.
 */
public final class Ranges {
  private Ranges() {}

  /** A new array of the type of {@code array}, for its range from {@code from} to {@code to}. */
  public static Object blank(Object array, int from, int to) {
    Objects.checkFromToIndex(from, to, Array.getLength(array));
    Guards.requireSmall(to - from);
    return Array.newInstance(array.getClass().getComponentType(), to - from);
  }

  /** A copy of a range of an array, as the chunk sees it. */
  public static Object read(Object array, int from, int to, ChunkBuffer buffer, int site) {
    Object values = blank(array, from, to);
    System.arraycopy(array, from, values, 0, to - from);
    // The head may have just stored a new object. The copy reads its fields with plain loads.
    VarHandle.acquireFence();
    transfer(array, from, values, buffer, site, false);
    return values;
  }

  public static void write(Object array, int from, Object values, ChunkBuffer buffer, int site) {
    if (site == AccessSite.NONE) {
      System.arraycopy(values, 0, array, from, Array.getLength(values));
    }
    transfer(array, from, values, buffer, site, true);
  }

  public static void arraycopy(
      Object source,
      int from,
      Object target,
      int to,
      int count,
      ChunkBuffer buffer,
      int reads,
      int writes) {
    Object values = blank(target, to, to + count);
    System.arraycopy(read(source, from, from + count, buffer, reads), 0, values, 0, count);
    write(target, to, values, buffer, writes);
  }

  public static MemorySegment fill(
      MemorySegment target, byte value, ChunkBuffer buffer, int reads, int writes) {
    write(target, buffer.blanks.like(target).fill(value), buffer, writes);
    return target;
  }

  public static MemorySegment copyFrom(
      MemorySegment target, MemorySegment source, ChunkBuffer buffer, int reads, int writes) {
    copy(source, 0, target, 0, source.byteSize(), buffer, reads, writes);
    return target;
  }

  public static void copy(
      MemorySegment source,
      long from,
      MemorySegment target,
      long to,
      long bytes,
      ChunkBuffer buffer,
      int reads,
      int writes) {
    write(
        target.asSlice(to, bytes),
        read(source.asSlice(from, bytes), buffer, reads),
        buffer,
        writes);
  }

  public static void copy(
      MemorySegment source,
      ValueLayout sourceLayout,
      long from,
      MemorySegment target,
      ValueLayout targetLayout,
      long to,
      long count,
      ChunkBuffer buffer,
      int reads,
      int writes) {
    MemorySegment part = slice(target, targetLayout, to, count);
    MemorySegment values = buffer.blanks.like(part);
    MemorySegment.copy(
        read(slice(source, sourceLayout, from, count), buffer, reads),
        sourceLayout,
        0,
        values,
        targetLayout,
        0,
        count);
    write(part, values, buffer, writes);
  }

  public static void copy(
      MemorySegment source,
      ValueLayout layout,
      long from,
      Object target,
      int to,
      int count,
      ChunkBuffer buffer,
      int reads,
      int writes) {
    Object values = blank(target, to, to + count);
    MemorySegment.copy(
        read(slice(source, layout, from, count), buffer, reads), layout, 0, values, 0, count);
    write(target, to, values, buffer, writes);
  }

  public static void copy(
      Object source,
      int from,
      MemorySegment target,
      ValueLayout layout,
      long to,
      int count,
      ChunkBuffer buffer,
      int reads,
      int writes) {
    MemorySegment part = slice(target, layout, to, count);
    MemorySegment values = buffer.blanks.like(part);
    MemorySegment.copy(
        read(source, from, from + count, buffer, reads), 0, values, layout, 0, count);
    write(part, values, buffer, writes);
  }

  private static MemorySegment slice(
      MemorySegment whole, ValueLayout layout, long from, long count) {
    return whole.asSlice(
        from, Math.multiplyExact(count, layout.byteSize()), layout.byteAlignment());
  }

  private static MemorySegment read(MemorySegment range, ChunkBuffer buffer, int site) {
    MemorySegment values = buffer.blanks.like(range).copyFrom(range);
    transfer(range, values, buffer, site, false);
    return values;
  }

  private static void write(
      MemorySegment range, MemorySegment values, ChunkBuffer buffer, int site) {
    Guards.requireWritable(range);
    if (site == AccessSite.NONE) {
      range.copyFrom(values);
    }
    transfer(range, values, buffer, site, true);
  }

  private static void transfer(
      Object array, int from, Object values, ChunkBuffer buffer, int number, boolean writes) {
    int count = Array.getLength(values);
    if (number == AccessSite.NONE || count == 0) {
      return;
    }
    AccessSite site = buffer.site(number);
    if (site.storage() == Storage.PRIVATE) {
      buffer.work.transfer(number, array, from, values, buffer, writes);
      return;
    }
    if (site.storage().hasProtocol()) {
      ProtocolRanges.transfer(array, from, values, buffer, number, writes);
      return;
    }
    boolean varies = site.fixed() == AccessSite.VARIES;
    int seed = varies ? System.identityHashCode(array) : seedOf(site.group());
    if (site.storage() == Storage.PAGED) {
      MemorySegment bytes = AnyArray.bytesOf(values);
      buffer.pages.transfer(number, array, seed, bytes.byteSize() / count * from, bytes, writes);
      return;
    }
    int tag = varies ? buffer.tagOf(number, array) : number;
    for (int i = 0; i < count; i++) {
      long bits = AnyArray.load(values, i, buffer);
      bits = access(site, tag, from + i, bits, WriteFilter.hash(seed, from + i), buffer, writes);
      AnyArray.store(values, i, bits, buffer);
    }
  }

  private static void transfer(
      MemorySegment range, MemorySegment values, ChunkBuffer buffer, int number, boolean writes) {
    if (number == AccessSite.NONE) {
      return;
    }
    AccessSite site = buffer.site(number);
    if (site.storage().hasProtocol()) {
      ProtocolRanges.transfer(range, values, buffer, number, writes);
      return;
    }
    int seed = seedOf(site.group());
    if (site.storage() == Storage.PAGED) {
      var whole = (MemorySegment) Objects.requireNonNull(buffer.fixed[site.fixed()]);
      buffer.pages.transfer(number, whole, seed, range.address() - whole.address(), values, writes);
      return;
    }
    int tag = site.fixed() == AccessSite.VARIES ? buffer.tagOf(number, range) : number;
    for (long at = 0; at < range.byteSize(); ) {
      long where = range.address() + at;
      int hash = WriteFilter.hash(seed, where >>> 3);
      if (where % Long.BYTES == 0 && range.byteSize() - at >= Long.BYTES) {
        long word = values.get(JAVA_LONG_UNALIGNED, at);
        values.set(JAVA_LONG_UNALIGNED, at, access(site, tag, where, word, hash, buffer, writes));
        at += Long.BYTES;
      } else {
        byte one = values.get(JAVA_BYTE, at);
        values.set(JAVA_BYTE, at++, (byte) access(site, tag + 1, where, one, hash, buffer, writes));
      }
    }
  }

  private static long access(
      AccessSite site,
      int tag,
      long where,
      long bits,
      int hash,
      ChunkBuffer buffer,
      boolean writes) {
    boolean isFiltered = site.storage() == Storage.FILTERED;
    if (!writes && isFiltered) {
      return buffer.read(tag, where, bits, hash);
    }
    if (!writes) {
      buffer.note(tag, where, bits);
    } else if (isFiltered) {
      buffer.write(tag, where, bits, hash);
    } else {
      buffer.log(tag, where, bits);
    }
    return bits;
  }

  /** The hash seed of a group whose hashes do not include the identity of an object. */
  public static int seedOf(int group) {
    return group * 0x3779_B97F;
  }
}
