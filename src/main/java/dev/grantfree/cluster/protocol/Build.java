package dev.grantfree.cluster.protocol;

import akka.cluster.ConfigValidation;
import akka.cluster.JoinConfigCompatChecker;
import com.typesafe.config.Config;
import dev.grantfree.core.CodeDigest;
import java.util.List;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/** Names this program, as results must not depend on which node computed them. */
public final class Build {
  static final String KEY = "grantfree.build";
  public static final String ID =
      CodeDigest.of("dev.grantfree")
          .orElseThrow(() -> new IllegalStateException("Cannot read grantfree's own classes."));

  private Build() {}

  /** Makes the cluster itself refuse a node of another build. Akka creates it by name. */
  public static final class JoinCheck extends JoinConfigCompatChecker {
    @Override
    public Seq<String> requiredKeys() {
      return CollectionConverters.asScala(List.of(KEY)).toList();
    }

    @Override
    public ConfigValidation check(Config joining, Config own) {
      return JoinConfigCompatChecker.fullMatch(requiredKeys(), joining, own);
    }
  }
}
