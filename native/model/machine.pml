/*
 * Sequentially consistent memory with RTM. Each word has a cache line to itself.
 *
 * A hardware transaction keeps its stores to itself until xend. It aborts when another thread
 * stores to a line that it has touched, or loads a line that it has written, whether or not that
 * thread is in a transaction. It may also abort at any moment for no reason: see Chance.
 */

#define X 0
#define Y 1
#define SEQUENCE 2
#define WORDS 3

#define BIT(n) (1 << (n))
#define ME BIT(_pid)

byte memory[WORDS];

/* Sets of threads. */
byte transacting, aborted;
byte readers[WORDS], writers[WORDS];

/* Each thread's speculative stores. */
byte buffer[THREADS * WORDS];
#define BUFFERED(word) buffer[_pid * WORDS + word]

/* The accesses are called inside a d_step, which lets a caller make two of them one instruction. */
inline load(word, into) {
  aborted = aborted | writers[word] & ~ME;
  readers[word] = readers[word] | transacting & ME;
  into = (writers[word] & ME -> BUFFERED(word) : memory[word])
}

inline store(word, what) {
  aborted = aborted | (readers[word] | writers[word]) & ~ME;
  if
  :: transacting & ME -> writers[word] = writers[word] | ME; BUFFERED(word) = what
  :: else -> memory[word] = what
  fi
}

inline xbegin() {
  transacting = transacting | ME
}

inline xabort() {
  aborted = aborted | ME
}

inline publish(word) {
  memory[word] = (writers[word] & ME -> BUFFERED(word) : memory[word])
}

inline forget(word) {
  readers[word] = readers[word] & ~ME;
  writers[word] = writers[word] & ~ME;
  BUFFERED(word) = 0
}

inline leave_transaction() {
  forget(X); forget(Y); forget(SEQUENCE);
  transacting = transacting & ~ME;
  aborted = aborted & ~ME
}

inline xend() {
  publish(X); publish(Y); publish(SEQUENCE);
  leave_transaction()
}
