/** The queues that hold a job's tasks: one interface, and a lock-free and a locking deque. */
@NullMarked
package dev.cleave.impl.queue;

import org.jspecify.annotations.NullMarked;
