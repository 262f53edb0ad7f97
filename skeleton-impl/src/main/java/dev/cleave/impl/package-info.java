/**
 * The scheduler's front door. Imports run one way: from here to {@code pool}, to {@code job}, to
 * {@code kernel} and {@code queue}.
 */
@NullMarked
package dev.cleave.impl;

import org.jspecify.annotations.NullMarked;
