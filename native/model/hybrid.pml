/*
 * The hybrid: NOrec in software, beside hardware commits and hardware bodies.
 *
 * Each thread runs BLOCKS blocks. Every attempt takes any of the paths, so the search covers every
 * policy of retrying and falling back.
 *
 *   spin -DBLOCKS=2 -run hybrid.pml
 *
 * -DCOMMIT=0 or -DBODY=0 takes a hardware mode away, and -DDRY=1 adds the dry runs of a body.
 * These each plant a flaw:
 *
 *   -DNO_SUBSCRIPTION    hardware does not check that the lock is free
 *   -DLATE_SUBSCRIPTION  a hardware body checks the lock only at its end
 *   -DNO_INCREMENT       a hardware writer leaves the sequence as it is
 *   -DUNDO_RESTORES_LOCK a dry run that has undone its writes gives the lock its old value
 */

#ifndef THREADS
#define THREADS 2
#endif
#ifndef BLOCKS
#define BLOCKS 1
#endif
#ifndef COMMIT
#define COMMIT 1
#endif
#ifndef BODY
#define BODY 1
#endif
#ifndef DRY
#define DRY 0
#endif

#include "machine.pml"
#include "oracle.pml"

#define BOTH (BIT(X) | BIT(Y))
#define LOCKED(sequence) (sequence & 1)
#define LOGGED(word) (log >> word & 1)

/* A block reads some words and then writes some. To write a word unread is a reduction. */
inline choose_block() {
  if
  :: reads = BOTH; writes = 0
  :: reads = BOTH; writes = BOTH
  :: reads = BIT(X); writes = BIT(Y)
  :: reads = BIT(Y); writes = BIT(X)
  :: reads = 0; writes = BOTH
  fi
}

/* Gives `value` to the body. */
inline deliver(word) {
  oracle_read(word, value);
  log = log | value << word;
  logged = logged | BIT(word);
  value = 0
}

inline write(word) {
  if
  :: d_step { writes & reads & BIT(word) -> store(word, 1 - LOGGED(word)) }
  :: d_step { writes & ~reads & BIT(word) -> load(word, value) };
     d_step { store(word, 1 - value); value = 0 }
  :: else
  fi
}

/* Sets `stale` if the word has been read, and has another value now. */
inline compare(word) {
  d_step {
    if
    :: logged & BIT(word) -> load(word, value); stale = stale || value != LOGGED(word); value = 0
    :: else
    fi
  }
}

/* ---- Software: NorecTransaction and SequenceLock ---- */

/* Loads that find the lock taken are left out: they could only abort hardware, as Chance does. */
inline await_free() {
  d_step { !LOCKED(memory[SEQUENCE]) -> load(SEQUENCE, snapshot) }
}

inline revalidate() {
  do
  :: await_free();
     compare(X);
     compare(Y);
     if
     :: stale -> goto retry
     :: else
     fi;
     d_step { load(SEQUENCE, sequence); moved = sequence != snapshot; sequence = 0 };
     if
     :: moved -> moved = false
     :: else -> break
     fi
  od
}

inline software_read(word) {
  do
  :: !(reads & BIT(word)) -> break
  :: d_step { reads & BIT(word) -> load(word, value) };
     atomic {
       d_step { load(SEQUENCE, sequence); moved = sequence != snapshot; sequence = 0 };
       if
       :: moved -> moved = false; value = 0
       :: else -> d_step { deliver(word) }; break
       fi
     };
     revalidate()
  od
}

inline software_commit() {
  do
  :: d_step { memory[SEQUENCE] == snapshot -> store(SEQUENCE, snapshot + 1); oracle_write(writes) };
     write(X);
     write(Y);
     d_step { store(SEQUENCE, snapshot + 2); oracle_check_memory() };
     goto done
  :: memory[SEQUENCE] != snapshot -> revalidate()
  od
}

/* ---- Hardware ---- */

inline subscribe() {
#ifdef NO_SUBSCRIPTION
  moved = true
#else
  d_step {
    load(SEQUENCE, sequence);
    moved = sequence != snapshot;
    if
    :: LOCKED(sequence) -> xabort()
    :: else
    fi;
    sequence = 0
  }
#endif
}

inline write_and_end() {
  write(X);
  write(Y);
#ifndef NO_INCREMENT
  if
  :: d_step { writes -> load(SEQUENCE, sequence); store(SEQUENCE, sequence + 2); sequence = 0 }
  :: else
  fi;
#endif
  d_step {
    if
    :: writes -> oracle_write(writes)
    :: else
    fi;
    xend();
    oracle_check_memory();
    committed = true
  }
}

/* An abort takes the thread out of its transaction before the next instruction. */
#define OR_ROLL_BACK unless { d_step { \
    aborted & ME -> leave_transaction(); value = 0; moved = false; stale = false } }

inline hardware_commit() {
  {
    xbegin();
    subscribe();
    if
    :: moved -> compare(X); compare(Y);
       if
       :: stale -> xabort()
       :: else
       fi
    :: else
    fi;
    write_and_end()
  } OR_ROLL_BACK
}

inline hardware_read(word) {
  if
  :: d_step { reads & BIT(word) -> load(word, value); deliver(word) }
  :: else
  fi
}

inline hardware_body() {
  {
    xbegin();
#ifndef LATE_SUBSCRIPTION
    subscribe();
#endif
    hardware_read(X);
    hardware_read(Y);
#ifdef LATE_SUBSCRIPTION
    subscribe();
#endif
    write_and_end()
  } OR_ROLL_BACK
}

/* ---- Dry runs: HardwareBody.runDry ---- */

/* Only one dry run is undone after a write, or the sequence would grow without bound. */
bool has_undone;

inline undo(word) {
  if
  :: d_step { writes & BIT(word) -> store(word, 1 - memory[word]) }
  :: else
  fi
}

inline dry_run() {
  d_step { !LOCKED(memory[SEQUENCE]) -> load(SEQUENCE, snapshot); store(SEQUENCE, snapshot + 1) };
  hardware_read(X);
  hardware_read(Y);
  if
  :: d_step { store(SEQUENCE, snapshot); committed = !writes }
  :: writes ->
     write(X);
     write(Y);
     if
     :: d_step { oracle_write(writes); store(SEQUENCE, snapshot + 2); committed = true }
     :: d_step { !has_undone -> has_undone = true };
        undo(Y);
        undo(X);
#ifdef UNDO_RESTORES_LOCK
        d_step { store(SEQUENCE, snapshot) }
#else
        d_step { store(SEQUENCE, snapshot + 2) }
#endif
     fi
  fi;
  oracle_check_memory()
}

/* ---- Threads ---- */

inline end_attempt() {
  oracle_end();
  log = 0; logged = 0; snapshot = 0;
  moved = false; stale = false; committed = false
}

active [THREADS] proctype Thread() {
  byte reads, writes;  /* the block, as sets of words */
  byte logged, log;    /* the words read so far, and a bit for the value of each */
  byte snapshot, sequence, value, finished;
  bool moved, stale, committed;

next:
  atomic { choose_block() };
retry:
  atomic { end_attempt(); oracle_begin() };
  if
#if BODY
  :: hardware_body();
     if
     :: committed -> goto done
     :: else -> goto retry
     fi
#endif
#if DRY
  :: dry_run();
     if
     :: committed -> goto done
     :: else -> goto retry
     fi
#endif
  :: await_free();
     software_read(X);
     software_read(Y);
     do
     :: !writes -> goto done
#if COMMIT
     :: writes -> hardware_commit();
        if
        :: committed -> goto done
        :: !committed -> goto retry
        :: !committed
        fi
#endif
     :: writes -> software_commit()
     od
  fi;
done:
  atomic {
    end_attempt(); reads = 0; writes = 0; finished++;
    if
    :: finished < BLOCKS -> goto next
    :: else
    fi
  }
}

#include "chance.pml"
