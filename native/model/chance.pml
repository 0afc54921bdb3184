/*
 * Interrupts, page faults and full caches. Each of these processes aborts one thread. A model
 * includes this after its threads, so that they have the lowest process numbers.
 */

#define VICTIM BIT(_pid - THREADS)
active [THREADS] proctype Chance() {
end:
  do
  :: d_step { transacting & ~aborted & VICTIM -> aborted = aborted | VICTIM }
  od
}
