legend = "for [p = 1:4] keyentry with points linetype p title partition_names[p]"
legend_top = 1.0
eval heading

scene(row, column) = cell($scenes[row], column)
panels = |$scenes| / 3
shown(name) = at_most(column(name), max_passes)
# Fixed points are one set, which has no interval.
end(bound) = valid(bound) ? shown(bound) : shown(summary_median)
unset datafile missing
stats $summary using (end(summary_median_high)) nooutput
set logscale x
set xrange [0.8:1.4 * STATS_max]
set xtics 1, 10
set xlabel "passes" offset 0, 0.5
set yrange [panels - 0.5:-0.5]
set errorbars 0
do for [spin = 0:2] {
    eval panel(1.4 + 2.2 * spin, 1.55, 2, 2.4)
    set title spin ? sprintf("spin %d", spin) : "scalar"
    set ytics scale 0 ()
    do for [i = 1:panels] {
        points = sprintf("%d %s", scene(i, scenes_samples), \
            sampler_names[int(scene(i, scenes_sampler)) + 1])
        set ytics add ((spin ? "" : points) i - 1)
    }
    first = 4 * panels * spin
    plot for [p = 1:4] $summary every 4::first + p - 1::first + 4 * panels - 1 \
        using (shown(summary_median)):(column(0) + 0.17 * (p - 2.5)): \
        (end(summary_median_low)):(end(summary_median_high)) \
        with xerrorbars linetype p pointsize 0.8
}
unset multiplot
