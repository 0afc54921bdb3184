package dev.hunch.bench.input;

import static org.apache.commons.compress.compressors.CompressorStreamFactory.BZIP2;
import static org.apache.commons.compress.compressors.CompressorStreamFactory.GZIP;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Set;
import org.apache.commons.compress.compressors.CompressorException;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.commons.io.input.XmlStreamReader;
import org.jspecify.annotations.Nullable;

/** The numbered lines of a text file, which may be compressed. */
public final class TextFile implements AutoCloseable {
  private static final int START_CHARS = 1 << 14;

  private final Path path;
  private final BufferedReader reader;
  private final String start;
  private final HeapLimit heap;
  private long lineNumber;

  private TextFile(Path path, InputStream raw, long heapBytes) throws IOException {
    this.path = path;
    BoundedInputStream counted = BoundedInputStream.builder().setInputStream(raw).get();
    long size = Files.size(path);
    heap = new HeapLimit(path, heapBytes, () -> (double) size / counted.getCount());
    // This reader takes any text: it goes by the byte-order mark, and else decodes UTF-8.
    reader = new BufferedReader(XmlStreamReader.builder().setInputStream(unpack(counted)).get());
    char[] first = new char[START_CHARS];
    reader.mark(START_CHARS + 1);
    start = new String(first, 0, IOUtils.read(reader, first));
    reader.reset();
    if (start.contains("\0")) {
      throw new IOException("this is not text; unpack it if it is an archive, or save it as UTF-8");
    }
  }

  public static TextFile open(Path path) throws BadFileException {
    return open(path, Runtime.getRuntime().maxMemory());
  }

  static TextFile open(Path path, long heapBytes) throws BadFileException {
    if (Files.isDirectory(path)) {
      throw new BadFileException(path, "this is a directory, not a file");
    }
    InputStream bytes = null;
    try {
      bytes = Files.newInputStream(path);
      return new TextFile(path, bytes, heapBytes);
    } catch (IOException e) {
      IOUtils.closeQuietly(bytes);
      throw new BadFileException(path, describe(e));
    }
  }

  /** Returns the first few thousand characters, which show the format, without consuming them. */
  String start() {
    return start;
  }

  /** Returns the text, for a parser that finds the lines itself. */
  Reader text() {
    return reader;
  }

  public HeapLimit heap() {
    return heap;
  }

  /** Returns the next line, or null at the end of the file. */
  @Nullable String nextLine() throws BadFileException {
    try {
      String line = reader.readLine();
      lineNumber += line == null ? 0 : 1;
      return line;
    } catch (IOException e) {
      throw error(lineNumber + 1, describe(e));
    }
  }

  /** Returns the next line that has more than blanks and a comment, or null if none has. */
  public @Nullable Fields nextFields(char commentMark) throws BadFileException {
    for (String line; (line = nextLine()) != null; ) {
      int comment = line.indexOf(commentMark);
      var fields = new Fields(this, comment < 0 ? line : line.substring(0, comment));
      if (fields.hasNext()) {
        return fields;
      }
    }
    return null;
  }

  public long lineNumber() {
    return lineNumber;
  }

  /** Returns an error that names the line that was read last. */
  public BadFileException error(String cause) {
    return error(lineNumber, cause);
  }

  BadFileException error(long line, String cause) {
    return new BadFileException(path, Math.max(1, line), cause);
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(reader);
  }

  private static InputStream unpack(InputStream raw) throws IOException {
    var bytes = new BufferedInputStream(raw);
    try {
      return new CompressorStreamFactory(/* decompressUntilEOF= */ true)
          .createCompressorInputStream(bytes, Set.of(GZIP, BZIP2));
    } catch (CompressorException e) {
      // Without a cause, this is how the library says that the bytes are not compressed.
      if (e.getCause() instanceof IOException broken) {
        throw broken;
      }
      return bytes;
    }
  }

  static String describe(IOException e) {
    return switch (e) {
      case NoSuchFileException _ -> "no such file";
      case AccessDeniedException _ -> "permission denied";
      case EOFException _ -> "the compressed data is cut short";
      default -> String.valueOf(e.getMessage());
    };
  }
}
