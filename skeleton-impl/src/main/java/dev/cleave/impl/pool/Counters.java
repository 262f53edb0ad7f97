package dev.cleave.impl.pool;

import dev.cleave.PoolStats;

record Counters(
    int runningJobs,
    long completedJobs,
    long failedJobs,
    long tasks,
    long steals,
    int threads,
    int busyThreads)
    implements PoolStats {}
