legend = partition_legend(5)
legend_top = 1.1
eval heading

# Two rows above the axis hold the runs that gave no count.
unreached = 3.0 * max_passes
undetermined = 12.0 * max_passes
set logscale xy
set xrange [0.9:19]
set yrange [0.7:24.0 * max_passes]
set xtics (1, 2, 4, 8, 16)
set object rectangle from graph 0, first 1.5 * max_passes to graph 1, graph 1 behind \
    fillcolor rgb "#F2F2F2" fillstyle solid noborder
ratio(dummy) = column(summary_samples) / column(summary_bandlimit)**2
array order[8] = [0, 1, 3, 5, 2, 7, 4, 6]
do for [i = 0:7] {
    sampler = order[i + 1]
    eval panel(1.1 + 1.73 * (i % 4), 1.7 + 2.25 * (i / 4), 1.58, 1.7)
    set title (sampler == 2 ? "optimal: more on L rings" : sampler == 7 ? "optimal: of a larger L" \
        : sampler_names[sampler + 1])
    set xlabel (i / 4 ? "samples M over L²" : "") offset 0, 0.5
    if (i % 4 == 0) {
        set ytics (1, 10, 100, 1000, "not reached" unreached, "undetermined" undetermined)
        set label "passes" at graph -0.36, 0.38 center rotate by 90
    } else {
        set ytics ("" 1, "" 10, "" 100, "" 1000, "" unreached, "" undetermined)
        unset label
    }
    mine(p) = column(summary_sampler) == sampler && column(summary_partition) == p - 1
    passes(dummy) = cell($summary[int(column(0)) + 1], summary_median)
    counted(p) = mine(p) && passes(0) < never
    bound(name) = at_most(column(name), 1.5 * max_passes)
    plot for [p = 1:5] $summary using (ratio(0)):(only(counted(p), bound(summary_median_low))): \
            (0):(bound(summary_median_high) - bound(summary_median_low)) \
            with vectors nohead linetype p linewidth 0.8, \
        for [p = 1:5] $summary using (ratio(0)):(only(counted(p), passes(0))) \
            with linespoints linetype p pointsize 0.7 linewidth 1, \
        for [p = 1:5] $summary using (ratio(0)): \
            (only(mine(p) && !counted(p), passes(0) >= never ? unreached : undetermined)) \
            with points linetype p pointsize 0.7 linewidth 1
}
unset multiplot
