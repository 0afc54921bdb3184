package dev.hunch.bench.transactions.stamp.container;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.hunch.Hunch;
import dev.hunch.Tx;
import dev.hunch.TxHeap;
import dev.hunch.TxSegment;
import java.lang.foreign.Arena;

/** Records of words on a {@link TxHeap}. A field's address is its record's plus its number. */
public final class TxRecords {
  private final Hunch hunch;
  private final TxHeap heap;
  private final TxSegment memory;

  public TxRecords(Hunch hunch, Arena arena, int words) {
    this.hunch = hunch;
    this.heap = TxHeap.allocate(arena, bytes(words));
    this.memory = heap.memory();
  }

  /** A new record of zeros. */
  int allocate(Tx tx, int words) {
    return (int) (heap.malloc(tx, bytes(words)) / Long.BYTES);
  }

  /** The same outside a body, while nothing else uses the heap. */
  int allocate(int words) {
    int[] address = new int[1];
    hunch.speculate(
        tx -> {
          tx.irrevocable();
          address[0] = allocate(tx, words);
        });
    return address[0];
  }

  void free(Tx tx, int address) {
    heap.free(tx, bytes(address));
  }

  public long get(Tx tx, int address) {
    return memory.get(tx, JAVA_LONG, bytes(address));
  }

  public void set(Tx tx, int address, long value) {
    memory.set(tx, JAVA_LONG, bytes(address), value);
  }

  /** A copy to inspect, taken while no block runs. It has no room for new records. */
  public PlainRecords snapshot() {
    return new PlainRecords(memory.segment().toArray(JAVA_LONG));
  }

  private static long bytes(int words) {
    return (long) words * Long.BYTES;
  }
}
