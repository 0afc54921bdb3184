package dev.hunch.testing;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Files;
import java.nio.file.Path;

/** A new file of zeros, which a test may map any number of times. */
public record MappedFile(Path path, long bytes) {
  /** The ways to a segment over a file. Only the first says that it is mapped. */
  public enum Way {
    MAPPED,
    TYPED_VIEW,
    REINTERPRETED
  }

  public static MappedFile ofLongs(Path directory, int count) {
    try {
      byte[] zeros = new byte[count * Long.BYTES];
      return new MappedFile(
          Files.write(Files.createTempFile(directory, "cells", ""), zeros), zeros.length);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public MemorySegment map() {
    return map(Way.MAPPED);
  }

  @SuppressWarnings("restricted") // The size is the mapping's own.
  public MemorySegment map(Way way) {
    MemorySegment whole = map(MapMode.READ_WRITE, 0, bytes, Arena.ofAuto());
    return switch (way) {
      case MAPPED -> whole;
      case TYPED_VIEW -> MemorySegment.ofBuffer(whole.asByteBuffer().asLongBuffer());
      case REINTERPRETED -> whole.reinterpret(bytes);
    };
  }

  public MemorySegment map(MapMode mode, long offset, long size, Arena arena) {
    try (FileChannel channel = FileChannel.open(path, READ, WRITE)) {
      return channel.map(mode, offset, size, arena);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
