package dev.hunch.internal.buffer.chunk;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import dev.hunch.internal.attempt.AbortSignal;
import dev.hunch.internal.buffer.simd.PageOps;
import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.memory.Op;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Holds private copies of the pages of arrays and segments that a chunk has touched. A page has
 * four parts: its current bytes, its original bytes, marks on the bytes read, and marks on the
 * bytes written. A byte that was written first is not marked as read, so a work array causes no
 * conflict. A page is <i>loaded</i> from memory at its first read; until then it has only the bytes
 * written and their marks, and needs no validation.
 *
 * <p>The <i>owner</i> of a page is an array of primitives or a segment. Offsets are in bytes from
 * its start and already checked, and no cell spans two words.
 */
public final class PageBuffer {
  private static final int PAGE_SHIFT = 9;
  private static final int PAGE_BYTES = 1 << PAGE_SHIFT;
  private static final int WORDS = PAGE_BYTES / Long.BYTES;

  private static final int ORIGINAL = WORDS;
  private static final int READ = 2 * WORDS;
  private static final int WRITTEN = 3 * WORDS;
  private static final int PAGE_SIZE = 4 * WORDS;

  private static final int SLOTS_PER_PAGE = 4;

  /**
   * The chunk checks whether it is abandoned after opening this many pages. A counted loop does not
   * poll, and is slowest when it keeps opening pages.
   */
  private static final int PAGES_PER_CHECK = 64;

  /** Which bytes of a page are written. A page that is not summarised counts as SOME. */
  private enum Written {
    NONE,
    SOME,
    ALL
  }

  private final ChunkBuffer chunk;

  /**
   * A hash table of page numbers, with open addressing. Numbers start at 1, and page 0 matches
   * nothing.
   */
  private int[] directory = new int[SLOTS_PER_PAGE];

  // Indexed by page number.
  private long[] words = new long[0];
  private @Nullable Object[] owners = new Object[1];
  private @Nullable MemorySegment[] memories = new MemorySegment[1];
  private long[] starts = new long[1];
  private long[] keys = new long[1];

  /** As {@link #keys} for a page that is loaded, and otherwise different. */
  private long[] loadedKeys = new long[1];

  private int[] hashes = new int[1];
  private int[] sites = new int[1];

  private Written[] summaries = new Written[1];

  private int count;
  private int mostPages;
  private boolean isFull;

  // The last answer of opsFor.
  private @Nullable PageOps ops;
  private @Nullable Class<?> classOfOps;

  PageBuffer(ChunkBuffer chunk) {
    this.chunk = chunk;
  }

  /**
   * The value of a cell as the chunk sees it, in the low bytes. The higher bytes are arbitrary.
   *
   * @param seed must be the same for every access of this owner
   */
  public long read(int site, Object owner, int seed, long offset, int width) {
    int word = wordOf(site, owner, seed, offset, /* reads= */ true);
    int shift = shiftOf(offset, width);
    long[] all = words;
    all[word + READ] |= (Op.maskOf(width) << shift) & ~all[word + WRITTEN];
    return all[word] >>> shift;
  }

  public void write(int site, Object owner, int seed, long offset, int width, long bits) {
    int word = wordOf(site, owner, seed, offset, /* reads= */ false);
    int shift = shiftOf(offset, width);
    long marks = Op.maskOf(width) << shift;
    long[] all = words;
    all[word + WRITTEN] |= marks;
    all[word] = (all[word] & ~marks) | ((bits << shift) & marks);
  }

  /** Reads a range into {@code values}, or writes it from them. */
  void transfer(
      int site, Object owner, int seed, long offset, MemorySegment values, boolean writes) {
    for (long done = 0, bytes; done < values.byteSize(); done += bytes) {
      long at = offset + done;
      int word = wordOf(site, owner, seed, at, !writes);
      bytes = Math.min(values.byteSize() - done, PAGE_BYTES - at % PAGE_BYTES);
      long first = (long) word * Long.BYTES + at % Long.BYTES;
      MemorySegment buffered = MemorySegment.ofArray(words);
      if (writes) {
        MemorySegment.copy(values, done, buffered, first, bytes);
      } else {
        MemorySegment.copy(buffered, first, values, done, bytes);
      }
      for (long end = first + bytes; (long) word * Long.BYTES < end; word++) {
        long start = (long) word * Long.BYTES;
        long marks =
            (-1L << (Byte.SIZE * Math.max(0, first - start)))
                & Op.maskOf((int) Math.min(Long.BYTES, end - start));
        words[word + (writes ? WRITTEN : READ)] |= marks & ~words[word + WRITTEN];
      }
    }
  }

  /**
   * The key includes the seed because two groups may share an owner. A group that found the other's
   * page by a hash collision might not find it the next time.
   */
  private static long keyOf(int seed, long offset) {
    return ((long) seed << Integer.SIZE) + (offset >>> PAGE_SHIFT);
  }

  private static int shiftOf(long offset, int width) {
    return width == Long.BYTES ? 0 : ((int) offset & (Long.BYTES - 1)) * Byte.SIZE;
  }

  @SuppressWarnings("ReferenceEquality") // Memory is known by identity.
  private int wordOf(int site, Object owner, int seed, long offset, boolean reads) {
    int page = directory[(seed + (int) (offset >>> PAGE_SHIFT)) & (directory.length - 1)];
    if (owners[page] != owner || (reads ? loadedKeys : keys)[page] != keyOf(seed, offset)) {
      page = search(site, owner, seed, offset & -PAGE_BYTES, reads);
    }
    return (page - 1) * PAGE_SIZE + ((int) (offset >>> 3) & (WORDS - 1));
  }

  @SuppressWarnings("ReferenceEquality") // As above.
  private int search(int site, Object owner, int seed, long start, boolean reads) {
    int hash = seed + (int) (start >>> PAGE_SHIFT);
    long key = keyOf(seed, start);
    for (int slot = hash; ; slot++) {
      int page = directory[slot & (directory.length - 1)];
      boolean isNew = page == 0;
      if (isNew || (owners[page] == owner && keys[page] == key)) {
        page = isNew ? open(site, owner, key, hash, start) : page;
        if (reads && !isLoaded(page)) {
          load(page, isNew);
        }
        return page;
      }
    }
  }

  private int open(int site, Object owner, long key, int hash, long start) {
    MemorySegment memory = AnyArray.bytesOf(owner);
    if (count >= mostPages) {
      isFull = true;
      throw AbortSignal.SIGNAL;
    }
    int page = count + 1;
    if (page % PAGES_PER_CHECK == 0 && chunk.isAbandoned()) {
      throw AbortSignal.SIGNAL;
    }
    if (page == owners.length) {
      grow();
    }
    Arrays.fill(words, count * PAGE_SIZE + WRITTEN, page * PAGE_SIZE, 0);
    count = page;
    owners[page] = owner;
    memories[page] = memory;
    starts[page] = start;
    keys[page] = key;
    loadedKeys[page] = ~key;
    hashes[page] = hash;
    sites[page] = site;
    summaries[page] = Written.SOME;
    enter(page);
    return page;
  }

  private boolean isLoaded(int page) {
    return loadedKeys[page] == keys[page];
  }

  private void load(int page, boolean isNew) {
    int first = (page - 1) * PAGE_SIZE;
    MemorySegment memory = Objects.requireNonNull(memories[page]);
    int whole = bytesOf(page) / Long.BYTES;
    MemorySegment.copy(memory, JAVA_LONG_UNALIGNED, starts[page], words, first + ORIGINAL, whole);
    for (int at = bytesOf(page) - 1; at >= whole * Long.BYTES; at--) {
      int last = first + ORIGINAL + whole;
      words[last] =
          words[last] << Byte.SIZE | Byte.toUnsignedLong(memory.get(JAVA_BYTE, starts[page] + at));
    }
    if (isNew) {
      System.arraycopy(words, first + ORIGINAL, words, first, WORDS);
    } else {
      for (int word = first; word < first + WORDS; word++) {
        long written = words[word + WRITTEN];
        words[word] = (words[word] & written) | (words[word + ORIGINAL] & ~written);
      }
    }
    Arrays.fill(words, first + READ, first + WRITTEN, 0);
    loadedKeys[page] = keys[page];
  }

  private void enter(int page) {
    int slot = hashes[page];
    while (directory[slot & (directory.length - 1)] != 0) {
      slot++;
    }
    directory[slot & (directory.length - 1)] = page;
  }

  private void grow() {
    int pages = Math.min(2 * owners.length, mostPages + 1);
    words = Arrays.copyOf(words, (pages - 1) * PAGE_SIZE);
    memories = Arrays.copyOf(memories, pages);
    starts = Arrays.copyOf(starts, pages);
    keys = Arrays.copyOf(keys, pages);
    loadedKeys = Arrays.copyOf(loadedKeys, pages);
    hashes = Arrays.copyOf(hashes, pages);
    sites = Arrays.copyOf(sites, pages);
    summaries = Arrays.copyOf(summaries, pages);
    directory = new int[Integer.highestOneBit(pages) * SLOTS_PER_PAGE];
    owners = Arrays.copyOf(owners, pages);
    for (int page = 1; page <= count; page++) {
      enter(page);
    }
  }

  /**
   * The site that opened the first page with a stale read; {@link AccessSite#NONE} if there is
   * none.
   */
  int firstStale(Simd simd) {
    for (int page = 1; page <= count; page++) {
      MemorySegment memory = Objects.requireNonNull(memories[page]);
      int first = (page - 1) * PAGE_SIZE;
      if (isLoaded(page)
          && !opsFor(memory, simd)
              .matches(
                  memory, starts[page], words, first + ORIGINAL, first + READ, bytesOf(page))) {
        return sites[page];
      }
    }
    return AccessSite.NONE;
  }

  /**
   * Called by a worker after the chunk's last access. The commit then needs few of the marks, which
   * would have to move to the caller's cache and back.
   */
  public void summarise() {
    for (int page = 1; page <= count; page++) {
      long any = 0;
      long all = -1;
      for (int word = (page - 1) * PAGE_SIZE + WRITTEN; word < page * PAGE_SIZE; word++) {
        any |= words[word];
        all &= words[word];
      }
      summaries[page] = all == -1 ? Written.ALL : any == 0 ? Written.NONE : Written.SOME;
    }
  }

  void writeBack(Simd simd) {
    for (int page = 1; page <= count; page++) {
      MemorySegment memory = Objects.requireNonNull(memories[page]);
      int first = (page - 1) * PAGE_SIZE;
      if (summaries[page] == Written.ALL) {
        MemorySegment.copy(words, first, memory, JAVA_LONG_UNALIGNED, starts[page], WORDS);
      } else if (summaries[page] == Written.SOME) {
        opsFor(memory, simd)
            .writeBack(memory, starts[page], words, first, first + WRITTEN, bytesOf(page));
      }
    }
  }

  private PageOps opsFor(MemorySegment memory, Simd simd) {
    if (ops == null || memory.getClass() != classOfOps) {
      ops = simd.forPages(memory);
      classOfOps = memory.getClass();
    }
    return ops;
  }

  /** Visits each page, from its first marked byte to its last. */
  void visit(AccessVisitor visitor) {
    for (int page = 1; page <= count; page++) {
      long first = PAGE_BYTES;
      long last = 0;
      long written = 0;
      for (int word = 0, at = (page - 1) * PAGE_SIZE; word < WORDS; word++, at++) {
        long marks = (isLoaded(page) ? words[at + READ] : 0) | words[at + WRITTEN];
        if (marks != 0) {
          first =
              Math.min(
                  first, (long) word * Long.BYTES + Long.numberOfTrailingZeros(marks) / Byte.SIZE);
          last = (word + 1L) * Long.BYTES - Long.numberOfLeadingZeros(marks) / Byte.SIZE;
          written |= words[at + WRITTEN];
        }
      }
      visit(page, starts[page] + first, starts[page] + last, written != 0, visitor);
    }
  }

  private void visit(int page, long start, long end, boolean isWritten, AccessVisitor visitor) {
    AccessSite site = chunk.site(sites[page]);
    MemorySegment memory = Objects.requireNonNull(memories[page]);
    if (owners[page] instanceof MemorySegment) {
      long address = memory.address();
      visitor.visit(site, address + start, address + end - site.width(), PAGE_SIZE, isWritten);
    } else {
      long width = memory.byteSize() / Array.getLength(owners[page]);
      visitor.visit(site, start / width, end / width - 1, PAGE_SIZE, isWritten);
    }
  }

  private int bytesOf(int page) {
    long rest = Objects.requireNonNull(memories[page]).byteSize() - starts[page];
    return (int) Math.min(PAGE_BYTES, rest);
  }

  /** Drops all pages, and lets the buffer grow by up to {@code spareBytes}. */
  void clear(long spareBytes) {
    if (count > 0) {
      Arrays.fill(directory, 0);
      Arrays.fill(owners, 0, count + 1, null);
      Arrays.fill(memories, 0, count + 1, null);
    }
    count = 0;
    isFull = false;
    mostPages =
        Math.clamp((heldBytes() + spareBytes) / (PAGE_SIZE * Long.BYTES), 0, (1 << 30) / PAGE_SIZE);
  }

  boolean isEmpty() {
    return count == 0;
  }

  boolean isFull() {
    return isFull;
  }

  long usedBytes() {
    return (long) count * PAGE_SIZE * Long.BYTES;
  }

  long heldBytes() {
    return (long) words.length * Long.BYTES;
  }
}
