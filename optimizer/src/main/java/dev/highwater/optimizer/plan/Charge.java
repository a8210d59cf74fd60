package dev.highwater.optimizer.plan;

import dev.highwater.optimizer.tariff.Tiers;

/**
 * A demand charge that costs something in this billing period.
 *
 * @param paidKw demand up to this is already paid for: the period's peak so far, or a ratchet
 */
public record Charge(String id, Tiers rates, double paidKw) {}
