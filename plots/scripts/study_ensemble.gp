legend = "-1 notitle"
legend_top = 1
eval heading

trials = cell($summary[1], summary_trials)
set yrange [5.6:-0.6]
set ytics scale 0 ()
do for [p = 1:6] { set ytics add (partition_names[p] p - 1) }
set grid noytics
set xlabel offset 0, 0.4

eval panel(1.3, 1.25, 3.5, 2.6)
set title "Each trial, with the median and quartiles"
set xlabel "passes"
set logscale x
stats [*:*][*:*] $trials using (at_most(column(trials_passes), max_passes)) nooutput
set xrange [STATS_min / 1.15:STATS_max * 1.15]
set xtics (10, 20, 30, 50, 100, 200, 300, 500, 1000, 2000, "capped" max_passes)
shown(name) = at_most(column(name), max_passes)
scatter(dummy) = 0.6 * (column(trials_trial) / trials - 0.5)
plot for [p = 1:6] $trials using (only(column(trials_partition) == p - 1, shown(trials_passes))): \
        (p - 1 + scatter(0)) with points linetype p pointtype 7 pointsize 0.25, \
    $summary using (shown(summary_median)):summary_partition:(shown(summary_lower_quartile)): \
        (shown(summary_upper_quartile)):(column(summary_partition) - 0.34): \
        (column(summary_partition) + 0.34) with boxxyerror fill empty linecolor "black" lw 0.7, \
    $summary using (shown(summary_median)):(column(summary_partition) - 0.34):(0):(0.68) \
        with vectors nohead linecolor "black" linewidth 2

unset logscale x
set ytics scale 0 ("" 0)
set xrange [0:125]
set xtics (0, 50, 100)
set xlabel "% won, 95% interval"
# The ends of the score interval of a percentage (Wilson 1927, J. Am. Stat. Assoc. 22, 209).
z = 1.96
wilson(percent, side) = (percent + 50 * z**2 / trials + side * z \
    * sqrt(abs(percent * (100 - percent)) / trials + (50 * z / trials)**2)) / (1 + z**2 / trials)
set style fill solid 0.85 noborder
do for [contest = 0:1] {
    eval panel(5.05 + 1.45 * contest, 1.25, 1.25, 2.6)
    set title (contest ? "Fastest of all six" : "Fastest of the four")
    percent(dummy) = only(contest || column(wins_partition) < 4, \
        100 * column(contest ? wins_among_all : wins_among_choices) / trials)
    plot $wins using (percent(0) / 2):wins_partition:(percent(0) / 2):(0.3): \
            (column(wins_partition) + 1) with boxxyerror linecolor variable, \
        $wins using (wilson(percent(0), -1)):wins_partition: \
            (wilson(percent(0), 1) - wilson(percent(0), -1)):(0) with vectors nohead linecolor "black", \
        $wins using (wilson(percent(0), 1)):wins_partition:(sprintf("%.0f", percent(0))) \
            with labels left offset 0.4, 0
}
unset multiplot
