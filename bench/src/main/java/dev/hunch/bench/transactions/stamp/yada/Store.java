package dev.hunch.bench.transactions.stamp.yada;

/** What the threads share: the mesh's cells and the work queue. Each method is one transaction. */
interface Store {
  /** The most words that one {@link #take} moves. */
  int BATCH_WORDS = 32 * Elements.WIDTH;

  /** Fills {@code batch} with the newest elements of the queue, and is false if there are none. */
  boolean take(Elements batch);

  /** Finds the cavity around the new vertex and, unless a segment blocks it, retriangulates it. */
  void insert(Cavity cavity);

  void put(Elements elements);

  /** The cells, once all threads are done. */
  long[] cells();
}
