package dev.hunch.bench.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.io.input.UnsynchronizedBufferedReader;
import org.jspecify.annotations.Nullable;

/**
 * The numbered lines of a text file, whatever its compression, byte-order mark and line endings.
 * The content decides these, never the file's name.
 */
public final class TextFile implements AutoCloseable {
  private static final int SIGNATURE_BYTES = 512;
  private static final int LONGEST_LINE = 1 << 20;
  private static final int START_CHARS = 1 << 14;

  private final Path path;
  private final String start;
  private final Reader reader;
  private final StringBuilder line = new StringBuilder();
  private long lineNumber;
  private boolean afterCarriageReturn;

  private TextFile(Path path, Reader text) throws IOException {
    this.path = path;
    var buffered = new BufferedReader(text);
    char[] first = new char[START_CHARS];
    buffered.mark(START_CHARS + 1);
    start = new String(first, 0, IOUtils.read(buffered, first));
    buffered.reset();
    reader = new UnsynchronizedBufferedReader(buffered);
  }

  public static TextFile open(Path path) throws BadFileException {
    if (Files.isDirectory(path)) {
      throw new BadFileException(path, "this is a directory, not a file");
    }
    InputStream bytes = null;
    try {
      bytes = Files.newInputStream(path);
      return new TextFile(path, decode(decompress(bytes)));
    } catch (IOException e) {
      IOUtils.closeQuietly(bytes);
      throw new BadFileException(path, describe(e));
    }
  }

  /** Returns the first few thousand characters, which tell the format. They are still unread. */
  String start() {
    return start;
  }

  /** Returns the text, for a parser that finds the lines itself. */
  Reader text() {
    return reader;
  }

  /** Returns the next line, or null at the end of the file. */
  public @Nullable String nextLine() throws BadFileException {
    line.setLength(0);
    try {
      for (int c = reader.read(); c >= 0; c = reader.read()) {
        boolean endsCrLf = afterCarriageReturn && c == '\n';
        afterCarriageReturn = c == '\r';
        if (endsCrLf) {
          continue;
        }
        if (c == '\n' || c == '\r') {
          return finishLine();
        }
        if (line.length() == LONGEST_LINE) {
          throw new IOException("the line is over a million characters long");
        }
        line.append((char) c);
      }
    } catch (IOException e) {
      throw new BadFileException(path, lineNumber + 1, describe(e));
    }
    return line.isEmpty() ? null : finishLine();
  }

  long lineNumber() {
    return lineNumber;
  }

  /** Blames the line that was read last. */
  public BadFileException error(String cause) {
    return error(lineNumber, cause);
  }

  BadFileException error(long blamedLine, String cause) {
    return new BadFileException(path, Math.max(1, blamedLine), cause);
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(reader);
  }

  private String finishLine() {
    lineNumber++;
    return line.toString();
  }

  private static InputStream decompress(InputStream raw) throws IOException {
    var bytes = new BufferedInputStream(raw);
    byte[] signature = peek(bytes);
    if (GzipCompressorInputStream.matches(signature, signature.length)) {
      return new BufferedInputStream(new GZIPInputStream(bytes));
    }
    if (BZip2CompressorInputStream.matches(signature, signature.length)) {
      return new BufferedInputStream(new BZip2CompressorInputStream(bytes, true));
    }
    return bytes;
  }

  private static Reader decode(InputStream bytes) throws IOException {
    byte[] signature = peek(bytes);
    if (TarArchiveInputStream.matches(signature, signature.length)
        || ZipArchiveInputStream.matches(signature, signature.length)) {
      throw new IOException("this is an archive; unpack it and name the file inside");
    }
    BOMInputStream text =
        BOMInputStream.builder()
            .setInputStream(bytes)
            .setByteOrderMarks(ByteOrderMark.UTF_8, ByteOrderMark.UTF_16LE, ByteOrderMark.UTF_16BE)
            .get();
    Charset charset = text.hasBOM() ? Charset.forName(text.getBOMCharsetName()) : UTF_8;
    return new InputStreamReader(text, charset);
  }

  private static byte[] peek(InputStream bytes) throws IOException {
    bytes.mark(SIGNATURE_BYTES);
    byte[] signature = bytes.readNBytes(SIGNATURE_BYTES);
    bytes.reset();
    return signature;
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
