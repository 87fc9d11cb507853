legend = "for [p = 1:4] keyentry with points linetype p title partition_names[p]"
legend_top = 1.0
set label "solid: plain IRF      dashed: with conjugate gradients      " \
    . "arrow: capped, so the true value is higher" at screen 0.5, down(1.32) center
eval heading

stats $runs using runs_bandlimit name "limit" nooutput
stats $runs using runs_passes name "passes" nooutput
top = passes_max * 2.5
set logscale xy
set xrange [limit_min / 1.25:limit_max * 1.25]
set yrange [0.7:top]
set xtics (4, 8, 15, 32, 64, 128, 256, 512)
set xlabel "band-limit L" offset 0, 0.5
set errorbars 0
array samplers[3] = [0, 1, 3]
do for [i = 0:2] {
    sampler = samplers[i + 1]
    eval panel(0.8 + 2.42 * i, 1.75, 2.15, 2.0)
    set title sampler_names[sampler + 1]
    set ylabel (i ? "" : "passes")
    set format y (i ? "" : "%g")
    mine(p, cg, capped) = column(runs_sampler) == sampler && column(runs_partition) == p - 1 \
        && column(runs_accelerated) == cg && column(runs_capped) == capped
    measured(p, cg, capped) = only(mine(p, cg, capped), column(runs_passes))
    # The choices stand side by side, as their counts are often the same.
    shifted(p) = column(runs_bandlimit) * 1.05**(p - 2.5)
    plot for [cg = 0:1] for [p = 1:4] $runs using (shifted(p)):(measured(p, cg, 0)) \
            with linespoints linetype p dashtype cg + 1 pointsize 0.7 linewidth 1.1, \
        for [cg = 0:1] for [p = 1:4] $runs \
            using (shifted(p)):(only(mine(p, cg, 0), column(runs_passes_low))):(0): \
            (at_most(column(runs_passes_high), top) - column(runs_passes_low)) \
            with vectors nohead linetype p linewidth 0.8, \
        for [cg = 0:1] for [p = 1:4] $runs \
            using (shifted(p)):(measured(p, cg, 1)):(0):(column(runs_passes) * 1.2) \
            with vectors head size screen 0.006, 22 fixed linetype p dashtype cg + 1 linewidth 0.8
}
unset multiplot
