package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.rewrite.footprint.Path;
import dev.hunch.internal.rewrite.footprint.Term;
import dev.hunch.internal.rewrite.read.Lambdas;
import dev.hunch.internal.rewrite.read.Place;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where a reference may come from. */
sealed interface Source {
  /** An object that other iterations can reach too. */
  record Shared(Path path) implements Source {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Shared that && path.equals(that.path);
    }

    @Override
    public int hashCode() {
      return path.hashCode();
    }
  }

  /** Part of a shared segment. */
  record Slice(Path path, Term offset, Term size) implements Source {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Slice that
          && path.equals(that.path)
          && offset.equals(that.offset)
          && size.equals(that.size);
    }

    @Override
    public int hashCode() {
      return Objects.hash(path, offset, size);
    }
  }

  /**
   * An object that the iteration has made.
   *
   * @param type its exact class; {@code Object[]} stands for every kind of array
   */
  record Fresh(@Nullable Place site, Class<?> type) implements Source {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Fresh that && Objects.equals(site, that.site) && type == that.type;
    }

    @Override
    public int hashCode() {
      return Objects.hash(site, type);
    }
  }

  /** A lambda that the iteration has made. */
  record Closure(@Nullable Place site, Lambdas.Implementation code, int captured)
      implements Source {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Closure that
          && Objects.equals(site, that.site)
          && code.equals(that.code)
          && captured == that.captured;
    }

    @Override
    public int hashCode() {
      return Objects.hash(site, code, captured);
    }
  }

  enum Other implements Source {
    NULL,
    /** A string, a box or the like, which may be shared but never changes. */
    IMMUTABLE,
    /** An exception that the JVM or a known method has thrown. */
    THROWN,
    /**
     * A placeholder object whose cells hold the references that the body stores in shared objects.
     */
    PUBLISHED,
    TX
  }
}
