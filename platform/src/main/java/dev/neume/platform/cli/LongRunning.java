package dev.neume.platform.cli;

import java.util.concurrent.Callable;

/** Marks a command that runs until it is stopped, and so logs by default. */
public interface LongRunning extends Callable<Integer> {}
