package dev.hunch;

import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.CopyState;
import dev.hunch.internal.attempt.CurrentAttempt;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Working space that a body may change and reuse: an object that no other thread is using.
 *
 * <p>An iteration finds the object as some other iteration left it, so it must either clear it
 * first or leave it clean. That goes for references too: it must not use one that another iteration
 * or body has left there. Unlike a {@link ThreadLocal}, the object is thrown away when an attempt
 * is abandoned half-way, so that it is never found half-cleaned. The objects can be collected once
 * the {@code Scratch} is unreachable. Thread-safe.
 *
 * @param <T> the type of the object
 */
public final class Scratch<T> {

  /**
   * A thread's object, which is reused only while {@link CurrentAttempt#scratchEra} is unchanged.
   */
  private record Entry<T>(T value, Object era) {}

  private final Supplier<? extends T> supplier;

  @SuppressWarnings("ThreadLocalUsage") // Each Scratch needs its own.
  private final ThreadLocal<@Nullable WeakReference<Entry<T>>> entries = new ThreadLocal<>();

  /**
   * Keeps each entry alive for as long as both this object and the entry's thread live. Guarded by
   * its own lock.
   */
  private final Map<Thread, Entry<T>> strongEntries = new WeakHashMap<>(2);

  private Scratch(Supplier<? extends T> supplier) {
    this.supplier = Objects.requireNonNull(supplier, "supplier");
  }

  /** Working space made by {@code supplier}, which may be called on any thread, at any time. */
  public static <T> Scratch<T> of(Supplier<? extends T> supplier) {
    return new Scratch<>(supplier);
  }

  /**
   * This iteration's object. Do not keep it beyond the iteration.
   *
   * @throws WrongThreadException if {@code tx} belongs to another thread
   * @throws IllegalStateException if the body of {@code tx} has returned
   * @throws NullPointerException if the supplier returns null
   */
  public T get(Tx tx) {
    CopyState copy = Attempt.of(tx).copy;
    Map<Object, Object> ofChunk = copy == null ? null : copy.scratch;
    return ofChunk == null ? ofThread() : in(ofChunk);
  }

  @SuppressWarnings("unchecked") // Only this method stores under this key.
  private T in(Map<Object, Object> objects) {
    Object object = objects.get(this);
    if (object == null) {
      object = make();
      objects.put(this, object);
    }
    return (T) object;
  }

  private T make() {
    return Objects.requireNonNull(supplier.get(), "the supplier's result");
  }

  private T ofThread() {
    Object era = CurrentAttempt.scratchEra();
    WeakReference<Entry<T>> known = entries.get();
    Entry<T> entry = known == null ? null : known.get();
    if (entry == null || !entry.era().equals(era)) {
      entry = new Entry<>(make(), era);
      entries.set(new WeakReference<>(entry));
      synchronized (strongEntries) {
        strongEntries.put(Thread.currentThread(), entry);
      }
    }
    return entry.value();
  }
}
