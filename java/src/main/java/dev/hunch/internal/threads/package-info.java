/** The worker threads, the jobs that they join, and how any thread waits for another. */
package dev.hunch.internal.threads;
