/*
 * An ordered loop in hardware transactions: HardwareJob, ChunkTransaction and HardwareRounds.
 *
 * After an abort a chunk may take any step that a retry policy could choose. Waits are blocking
 * statements, so a thread that would spin for ever shows as an invalid end state.
 *
 *   spin -run ordered.pml
 *
 * These each plant a flaw:
 *
 *   -DNO_TURN_CHECK     a chunk commits without reading the turn
 *   -DEARLY_PASS        a chunk in its turn passes it on before it has committed
 *   -DPASS_AFTER_STOP   the chunk that ends the loop passes the turn on
 *   -DNO_JOIN           the caller goes on before the workers have left the round
 *   -DWAIT_IGNORES_END  an early chunk waits for its turn although the round has ended
 */

#ifndef THREADS
#define THREADS 3
#endif
#ifndef CHUNKS
#define CHUNKS 4
#endif

#include "machine.pml"

/* Loops have no sequence lock, so the turn takes its word. */
#define TURN SEQUENCE

/*
 * The chunks go from X to X, Y to Y, X to Y, and Y to X. The first two are independent, so one
 * can run ahead and commit. No other neighbours commute.
 */
#define SOURCE(chunk) ((chunk) & 1)
#define TARGET(chunk) (((chunk) + 1) >> 1 & 1)
#define RESULT(chunk, read) ((3 * (read) + (chunk) + 1) % 31)

/* The chunk that ends the loop, or CHUNKS. */
byte last;

/* The round. Chunks are numbered from the start of the loop. */
byte unclaimed, inside;
bool offered, ended, stopped;

/* ---- The sequential loop. The protocol never reads any of this. ---- */

byte serial[2], serial_chunks;

#define memory_is_serial (memory[X] == serial[X] && memory[Y] == serial[Y])

/* IGNORE_ORDER drops the check of the order, to show that a flaw also corrupts memory. */
inline oracle_commit() {
  assert(serial_chunks <= last);
#ifndef IGNORE_ORDER
  assert(chunk == serial_chunks);
#endif
  serial[TARGET(serial_chunks)] = RESULT(serial_chunks, serial[SOURCE(serial_chunks)]);
  serial_chunks++;
  assert(memory_is_serial)
}

inline oracle_end() {
  assert(serial_chunks == (last < CHUNKS -> last + 1 : CHUNKS) && memory_is_serial)
}

/* ---- Chunks ---- */

inline body() {
  d_step { load(SOURCE(chunk), value) };
  d_step { store(TARGET(chunk), RESULT(chunk, value)); value = 0 }
}

inline transaction() {
  {
    xbegin();
    body();
#ifndef NO_TURN_CHECK
    d_step {
      load(TURN, value);
      if
      :: value != chunk -> xabort()
      :: else
      fi;
      value = 0
    };
#endif
    d_step { xend(); oracle_commit(); committed = true }
  } unless { d_step { aborted & ME -> leave_transaction(); value = 0 } }
}

inline pass_turn() {
  if
  :: d_step { chunk == last -> stopped = true };
#ifdef PASS_AFTER_STOP
     d_step { store(TURN, chunk + 1) };
#endif
     ended = true
  :: d_step { chunk != last -> store(TURN, chunk + 1) }
  fi
}

#ifdef WAIT_IGNORES_END
#define wait_is_over (memory[TURN] == chunk)
#else
#define wait_is_over (memory[TURN] == chunk || ended)
#endif

/* No transaction writes the turn, so a load of it from outside aborts nobody. */
inline run_chunk() {
  do
  :: ended -> break
  :: !ended ->
     early = memory[TURN] != chunk;
#ifdef EARLY_PASS
     if
     :: d_step { !early -> store(TURN, chunk + 1) }; body(); d_step { oracle_commit() }; break
     :: else
     fi;
#endif
     transaction();
     if
     :: d_step { committed -> committed = false; early = false }; pass_turn(); break
     :: d_step { !committed && early -> early = false }; wait_is_over
     :: d_step { !committed && !early -> ended = true }
     :: d_step { !committed -> early = false }
     fi
  od
}

inline claim() {
  atomic { chunk = unclaimed; unclaimed++ }
}

inline work() {
  do
  :: chunk < CHUNKS && !ended -> run_chunk(); claim()
  :: else -> break
  od;
  atomic { offered = false; chunk = 0 }
}

/* ---- Threads ---- */

active proctype Caller() {
  byte chunk, value;
  bool early, committed;

  atomic { select(last : 0 .. CHUNKS) };
  do
  :: chunk == CHUNKS || stopped -> break
  :: else ->
     d_step { memory[TURN] = chunk; unclaimed = chunk + 1; ended = false; offered = true };
     work();
#ifndef NO_JOIN
     inside == 0;
#endif
     chunk = memory[TURN];
     if
     :: chunk < CHUNKS && !stopped ->
        /* The dry run of the chunk that has failed. */
        body();
        d_step { oracle_commit(); stopped = chunk == last; chunk++ }
     :: else
     fi
  od;
  oracle_end()
}

active [THREADS - 1] proctype Worker() {
  byte chunk, value;
  bool early, committed;

end:
  do
  :: d_step { offered -> inside++ };
     if
     :: claim()
     :: ended = true  /* The JVM has thrown outside a chunk. */
     fi;
     work();
     inside--
  od
}

#include "chance.pml"
