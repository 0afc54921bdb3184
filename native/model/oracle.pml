/*
 * What the blocks would see if they ran one at a time. The protocol never reads any of this.
 *
 * X and Y hold one bit each, so a value often comes back, and there are four states. A block adds
 * one to each word that it writes. It takes effect in one step of its own run, so the serial order
 * agrees with real time.
 */

#define ALL_STATES 15
#define STATE(x, y) ((x) * BIT(X) | (y) * BIT(Y))
#define STATES_WITH_ONE(word) (word == X -> BIT(1) | BIT(3) : BIT(2) | BIT(3))

/* The state after the blocks that have taken effect. */
byte serial;

/* By thread: the serial states during its attempt, and the states that fit all its reads. */
byte stood[THREADS], fitting[THREADS];

hidden byte other;

/* Either check can be left out, to see whether the other one fails too. */
#ifdef IGNORE_OPACITY
#define opaque true
#else
#define opaque (stood[_pid] & fitting[_pid])
#endif
#ifdef IGNORE_SERIALIZABILITY
#define reads_stand true
#define memory_is_serial true
#else
#define reads_stand (fitting[_pid] & BIT(serial))
#define memory_is_serial (STATE(memory[X], memory[Y]) == serial)
#endif

inline oracle_begin() {
  stood[_pid] = BIT(serial);
  fitting[_pid] = ALL_STATES
}

/* Opacity: even an attempt that will be thrown away has seen nothing but one serial state. */
inline oracle_read(word, bit_seen) {
  fitting[_pid] = fitting[_pid] & (bit_seen -> STATES_WITH_ONE(word) : ~STATES_WITH_ONE(word));
  assert(opaque)
}

/* Serializability: a writer's reads are those of the serial state that it changes. */
inline oracle_write(words) {
  assert(reads_stand);
  serial = serial ^ words;
  for (other : 0 .. THREADS - 1) {
    stood[other] = stood[other] | BIT(serial) & fitting[other]
  }
  skip
}

/* Serializability: unless a write-back is under way, memory holds the serial state. */
inline oracle_check_memory() {
  assert(memory[SEQUENCE] & 1 || memory_is_serial)
}

inline oracle_end() {
  stood[_pid] = 0;
  fitting[_pid] = 0
}
