package dev.cleave.impl.profile;

import java.util.List;

/** A run's figures, and what is said of them. */
final class RecordedProfile extends Figures {
  private final List<String> doubts;

  RecordedProfile(Recording.Run run) {
    this(run, List.of());
  }

  RecordedProfile(Recording.Run run, List<String> doubts) {
    super(run);
    this.doubts = doubts;
  }

  @Override
  public List<String> findings() {
    return Findings.of(this, doubts);
  }

  @Override
  public String toJson() {
    return ProfileJson.profile(this);
  }

  @Override
  public String toTraceJson() {
    return ProfileJson.trace(this);
  }

  @Override
  public String toString() {
    return ProfileText.of(this);
  }
}
