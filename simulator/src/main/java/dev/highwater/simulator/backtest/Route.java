package dev.highwater.simulator.backtest;

import dev.highwater.avro.SiteConfig;
import dev.highwater.inputs.site.SiteConfigs;
import dev.highwater.optimizer.control.Planners;
import dev.highwater.optimizer.plan.Planner;
import dev.highwater.optimizer.plan.Proposal;
import dev.highwater.optimizer.site.Site;
import dev.highwater.simulator.replay.ControlLink;
import dev.highwater.simulator.replay.InProcessLink;

/** How a backtest reaches a controller. */
public interface Route {
    Route IN_PROCESS = (config, remarks) -> {
        Site site = SiteConfigs.toSite(config);
        Planner planner = Planners.of(site.policy().algorithm());
        Planner noting = problem -> {
            Proposal proposal = planner.plan(problem);
            proposal.notes().forEach(remarks::add);
            return proposal;
        };
        return new InProcessLink(site, noting, remarks::hear);
    };

    /**
     * A link to a controller that has never seen this site. One that is {@link AutoCloseable} is closed after the run.
     *
     * @param remarks takes the alerts and the plans' notes, where the route sees them
     */
    ControlLink open(SiteConfig config, Remarks remarks);
}
