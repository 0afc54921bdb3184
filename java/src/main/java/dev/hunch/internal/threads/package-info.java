/**
 * The worker threads, the jobs that they join, and how any thread waits for another.
 *
 * <p>A caller offers a job to the pool and works on it itself. Workers enter while the job is open,
 * and the caller returns once it has closed the job and all have left. A job never needs a worker,
 * so a pool that is busy or cannot start threads only makes it slower.
 *
 * <pre>
 * WorkerPool      starts, wakes and ends the workers; says why no wake-up is lost
 * Job             work that workers may enter and leave
 * Daemons         starts and parks Hunch's threads
 * Backoff         the one policy for waiting: spin, yield, park
 * HeadStart       lets the workers go first when the governor is off
 * WorkSharing     lets the committing thread split a large commit among idle threads
 * StackCheck      makes a nearly full stack overflow before a commit, and not during it
 * SchedulerHook   lets a test force an interleaving
 * </pre>
 */
package dev.hunch.internal.threads;
