package dev.grantfree.adapt.controller;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.receiver.Choice;

/**
 * A trained configuration, with its validated accuracy at the usual load and the cost that is
 * expected now.
 *
 * @param lost the share of senders missed, or with a data phase of packets lost
 * @param losesMore whether that is significantly more than another configuration loses
 */
public record Rating(Choice choice, double nmseDb, double lost, boolean losesMore, long costNanos) {
  static Rating of(CatalogueEntry entry, Catalogue catalogue, long costNanos) {
    int usual = catalogue.loads().usual();
    boolean losesMore =
        catalogue.entries().stream()
            .anyMatch(other -> entry.profile().losesMoreThan(other.profile(), usual));
    return new Rating(
        entry.choice(), entry.nmseDb(), entry.profile().at(usual).lost(), losesMore, costNanos);
  }
}
