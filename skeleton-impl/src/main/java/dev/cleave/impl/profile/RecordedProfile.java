package dev.cleave.impl.profile;

import java.util.List;

/** A run's figures, and what is said of them. */
final class RecordedProfile extends Figures {
  RecordedProfile(Recording.Run run) {
    super(run);
  }

  @Override
  public List<String> findings() {
    return Findings.of(this);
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
