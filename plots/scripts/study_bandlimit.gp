legend = "for [p = 1:4] keyentry with points linetype p title partition_names[p]"
legend_top = 1.1
set label "solid: plain IRF      dashed: with conjugate gradients (CG)      " \
    . "arrow: capped, so the true value is higher (with a dot: CG)" at screen 0.5, down(1.42) center
eval heading

stats $runs using runs_bandlimit name "limit" nooutput
stats $runs using runs_passes name "passes" nooutput
stats $runs using runs_seconds name "seconds" nooutput
set logscale xy
set xrange [limit_min / 1.25:limit_max * 1.25]
set xtics (4, 8, 12, 15, 32, 64, 128, 256, 512)
if (limit_min >= 15) { set xtics (15, 32, 64, 128, 256, 512) }
array samplers[3] = [0, 1, 3]
do for [i = 0:5] {
    sampler = samplers[i % 3 + 1]
    timed = i / 3
    measure = timed ? runs_seconds : runs_passes
    eval panel(0.8 + 2.42 * (i % 3), 1.85 + 2.15 * timed, 2.15, 1.85)
    set title (timed ? "" : sampler_names[sampler + 1])
    set xlabel (timed ? "band-limit L" : "") offset 0, 0.5
    set ylabel (i % 3 ? "" : timed ? "seconds" : "passes") offset 1.5 * timed, 0
    set format y (i % 3 ? "" : "%g")
    set yrange [timed ? seconds_min / 2 : 0.7:timed ? seconds_max * 5 : passes_max * 3]
    mine(p, cg) = column(runs_sampler) == sampler && column(runs_partition) == p - 1 \
        && column(runs_accelerated) == cg
    measured(p, cg, capped) = only(mine(p, cg) && column(runs_capped) == capped, column(measure))
    # Capped runs stand side by side, as they end at the same time.
    shifted(p, cg) = column(runs_bandlimit) * 1.05**(4 * cg + p - 4.5)
    plot for [cg = 0:1] for [p = 1:4] $runs using runs_bandlimit:(measured(p, cg, 0)) \
            with linespoints linetype p dashtype cg + 1 pointsize 0.7 linewidth 1.1, \
        for [cg = 0:1] for [p = 1:4] $runs \
            using (shifted(p, cg)):(measured(p, cg, 1)):(0):(column(measure) * (1.2 + timed)) \
            with vectors head size screen 0.006, 22 fixed linetype p linewidth 0.8, \
        for [p = 1:4] $runs using (shifted(p, 1)):(measured(p, 1, 1)) \
            with points linetype p pointtype 7 pointsize 0.35
}
unset multiplot
