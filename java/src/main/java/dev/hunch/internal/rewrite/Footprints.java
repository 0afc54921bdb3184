package dev.hunch.internal.rewrite;

import dev.hunch.internal.atomic.BlockCode.Ways;
import dev.hunch.internal.atomic.BlockCopy;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.buffer.chunk.Storage;
import dev.hunch.internal.rewrite.analyse.Analysis;
import dev.hunch.internal.rewrite.analyse.Findings;
import dev.hunch.internal.rewrite.footprint.CallCheck;
import dev.hunch.internal.rewrite.footprint.Footprint;
import dev.hunch.internal.rewrite.read.ClassFileCheck;
import dev.hunch.internal.rewrite.read.ClassFiles;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.settings.Choice;
import dev.hunch.internal.settings.ProtocolName;
import dev.hunch.internal.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Analyses one class of body and keeps its footprints for the life of the JVM. There is one
 * footprint for each combination of classes that the body's virtual calls have been seen to reach.
 * Thread-safe.
 */
public final class Footprints {
  /** After this many analyses, a call that fits none of the footprints runs sequentially. */
  private static final int MAX_ANALYSES = 32;

  /** How often a failed analysis is retried: the running loop may be changing the objects. */
  private static final int RETRIES = 3;

  // Many threads may check one class of atomic block at once, so the spare checks are striped by
  // thread, with a cache line for each stripe.
  private static final int STRIPES = 16;
  private static final int STRIPE_WIDTH = 16;

  private static final String TOO_VARIED = "the body's calls keep reaching objects of new classes";

  /** Stored with the body's class, so that it does not keep the user's class loader alive. */
  private static final ClassValue<Map<List<Object>, Footprints>> OF_CLASS =
      new ClassValue<>() {
        @Override
        protected Map<List<Object>, Footprints> computeValue(Class<?> bodyClass) {
          return new ConcurrentHashMap<>(4);
        }
      };

  /**
   * A footprint, with checks of it that can be reused.
   *
   * @param ways how the body may run if it is an atomic block
   * @param spares idle checks, striped by thread. Any thread takes one atomically, and returns it
   *     with a release store.
   */
  private record Entry(
      Footprint footprint, Ways ways, AtomicReferenceArray<@Nullable CallCheck> spares) {}

  /** The copies of the body, for rounds whose iterations are not shown to be independent. */
  public final Rewrites rewrites;

  private final BodyKind kind;
  private final boolean trustsClassFiles;
  private final boolean throughViews;

  /** Null unless the body is an atomic block that is to be copied. */
  private final @Nullable BlockCopies blockCopies;

  /** Any thread that has analysed the body appends to it. Entries are never removed. */
  private final List<Entry> entries = new CopyOnWriteArrayList<>();

  private final AtomicInteger analyses = new AtomicInteger();

  private Footprints(
      BodyKind kind,
      boolean trustsClassFiles,
      boolean throughViews,
      @Nullable Storage forced,
      @Nullable BlockCopies blockCopies) {
    this.blockCopies = blockCopies;
    this.throughViews = throughViews;
    this.rewrites = new Rewrites(kind, trustsClassFiles, forced);
    this.kind = kind;
    this.trustsClassFiles = trustsClassFiles;
  }

  /** Whether a body's accesses are tracked by its accessors' views, and not by a rewritten copy. */
  public static boolean runsThroughViews(Class<?> bodyClass, BodyKind kind, Settings settings) {
    return kind.hasTx
        && (!kind.isLoop()
            || settings.tracksOnlyHunchArrays()
            || !bodyClass
                .getModule()
                .isOpen(bodyClass.getPackageName(), Footprints.class.getModule()));
  }

  public static Footprints of(Class<?> bodyClass, BodyKind kind, Settings settings) {
    boolean views = runsThroughViews(bodyClass, kind, settings);
    boolean trusts = settings.trustsClassFiles();
    Storage forced = views || !kind.isLoop() ? null : storageFor(settings.protocol());
    List<Object> key = List.of(kind, views, trusts, forced == null ? Storage.DIRECT : forced);
    return intern(bodyClass, key, new Footprints(kind, trusts, views, forced, null));
  }

  /** The footprints of a body as an atomic block, whose accessors track its accesses. */
  public static Footprints ofBlock(Class<?> bodyClass, BodyKind kind, Settings settings) {
    BlockCopies copies =
        settings.specialize() == Choice.OFF ? null : new BlockCopies(kind, settings);
    List<Object> key =
        List.of(kind, settings.specialize(), settings.sideEffects(), settings.blockEntryKey());
    return intern(
        bodyClass, key, new Footprints(kind, settings.trustsClassFiles(), true, null, copies));
  }

  private static Footprints intern(Class<?> bodyClass, List<Object> key, Footprints fresh) {
    return Objects.requireNonNullElse(OF_CLASS.get(bodyClass).putIfAbsent(key, fresh), fresh);
  }

  /** The storage that a protocol needs for the loop's accesses; null if the planner chooses. */
  private static @Nullable Storage storageFor(ProtocolName protocol) {
    return switch (protocol) {
      case AUTO, ADDRESS_OWNER -> null;
      case PAGE_TABLE, ADAPTIVE -> Storage.PAGED;
      case VERSION_COPY -> Storage.VERSIONED;
      case SIGNATURE, TIMESTAMP, INVALIDATION -> Storage.KEYED;
    };
  }

  /**
   * Begins a check of these iterations against the first footprint that fits their objects. The
   * caller must {@linkplain #release release} the check. Returns null if the body has not yet been
   * analysed with such objects.
   */
  public @Nullable CallCheck checkFor(Object body, @Nullable Object items, long from, int count) {
    for (int i = 0; i < entries.size(); i++) {
      Entry entry = entries.get(i);
      CallCheck spare = entry.spares().getAndSet(stripe(), null);
      CallCheck check = spare != null ? spare : new CallCheck(entry.footprint());
      try {
        if (check.begin(body, items, from, count)) {
          return check;
        }
      } catch (RuntimeException | LinkageError | OutOfMemoryError failure) {
        // A call that cannot be checked fits no footprint.
      }
      release(check);
    }
    return null;
  }

  private static int stripe() {
    return ((int) Thread.currentThread().threadId() & (STRIPES - 1)) * STRIPE_WIDTH;
  }

  public void release(CallCheck check) {
    check.end();
    entryOf(check.footprint).spares().setRelease(stripe(), check);
  }

  /** How an atomic block with one of these footprints may run, if its objects allow that. */
  public Ways waysOf(Footprint footprint) {
    return entryOf(footprint).ways();
  }

  private Entry entryOf(Footprint footprint) {
    int i = 0;
    while (!entries.get(i).footprint().equals(footprint)) {
      i++;
    }
    return entries.get(i);
  }

  /**
   * Analyses the body with its current objects, unless a footprint already fits them. It holds no
   * lock, because it loads classes; at worst two threads do the same work. It never throws.
   *
   * @return the body's first barrier with these objects, or null if it has none
   */
  public @Nullable String analyse(Object body, @Nullable Object items, long from, int count) {
    try {
      CallCheck check = checkFor(body, items, from, count);
      if (check == null) {
        entries.add(
            analyses.incrementAndGet() > MAX_ANALYSES
                ? unknown(TOO_VARIED)
                : entryFor(body, items));
        check = checkFor(body, items, from, count);
      }
      if (check == null) {
        return null;
      }
      // Running the check here loads its classes, so that the loop's caller need not wait for them.
      var _ = check.obstacle() == null && check.mayThrow();
      release(check);
      return check.footprint.barrier;
    } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
      String why = "its analysis failed: " + failure;
      if (analyses.incrementAndGet() > RETRIES) {
        entries.add(unknown(why));
      }
      return why;
    }
  }

  private static Entry newEntry(Footprint footprint, Ways ways) {
    return new Entry(footprint, ways, new AtomicReferenceArray<>(STRIPES * STRIPE_WIDTH));
  }

  private static Entry unknown(String why) {
    return newEntry(Footprint.unknown(why), Ways.serially(why));
  }

  private Entry entryFor(Object body, @Nullable Object items) {
    try {
      ClassFiles files = new ClassFiles();
      Findings findings =
          throughViews
              ? Analysis.throughViews(body, kind, files)
              : Analysis.of(body, items, kind, files, Set.of());
      Footprint footprint = findings.footprint();
      if (footprint.barrier == null && !trustsClassFiles) {
        ClassFileCheck.require(files);
      }
      if (footprint.barrier != null && throughViews && footprint.awaited.isEmpty()) {
        footprint.barrier +=
            "; keep shared state in a Hunch array or a Scratch, and put other effects in"
                + " tx.onCommit or after tx.irrevocable()";
      }
      BlockCopy copy =
          blockCopies == null ? null : blockCopies.copyOf(body.getClass(), findings, files);
      footprint.hasBlockCopy = copy != null;
      // A rewritten loop is never run as a block, so it need not load or search for that.
      return newEntry(
          footprint,
          throughViews
              ? BlockCopies.waysOf(findings, copy)
              : new Ways(null, footprint.barrier, /* isCopyOnly= */ false));
    } catch (Declined declined) {
      return unknown("the body cannot be analysed, as " + declined.getMessage());
    }
  }
}
