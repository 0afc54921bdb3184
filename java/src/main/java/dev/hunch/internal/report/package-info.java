/** What Hunch tells people about a loop: in its report, in the log, and to the Flight Recorder. */
package dev.hunch.internal.report;
