legend = "-1 notitle"
legend_top = 1
eval heading

limit(row, column) = cell($limits[row], column)
levels = |$limits| / 4
set logscale y
set yrange [1e-12:3]
set ytics 1e-12, 1e2, 1
unset mytics
set xlabel offset 0, 0.5
do for [scene = 0:1] {
    first = 2 * levels * scene + 1
    sampler = int(limit(first, limits_sampler))
    points = sprintf("%d %s points", limit(first, limits_samples), sampler_names[sampler + 1])
    top = 1.65 + 2.5 * scene
    stats [*:*][*:*] $limits using (only(column(limits_sampler) == sampler, \
        at_most(column(limits_passes_to_limit), 120))) nooutput
    last = STATS_max * 1.25 + 1

    unset logscale x
    set format x "%g"
    set xrange [0:last]
    set xtics last > 60 ? 20 : last > 20 ? 10 : 2
    set xlabel "pass"
    do for [aliasing = 0:1] {
        eval panel(0.8 + 2.42 * aliasing, top, 2.15, 1.75)
        set title points . (aliasing ? ", higher degrees" : ", noise")
        set ylabel (aliasing ? "" : "relative coefficient error") offset 1, 0
        set format y (aliasing ? "" : "10^{%T}")
        row(i) = first + aliasing * levels + i - 1
        floor_of(i) = limit(row(i), limits_least_squares)
        do for [i = 1:levels] {
            set label sprintf("level 10^{%.0f}", log10(limit(row(i), limits_level))) \
                at graph 0.99, first 4 * floor_of(i) right font ",8" textcolor linetype i
        }
        if (!aliasing) {
            set label "dashed: least squares" at graph 0.04, 0.07 font ",8"
        }
        mine(i) = column(passes_sampler) == sampler && column(passes_aliasing) == aliasing \
            && column(passes_level) == limit(row(i), limits_level)
        plot for [i = 1:levels] floor_of(i) linecolor "black" linewidth 0.7 dashtype 2, \
            for [i = 1:levels] $passes using passes_pass:(only(mine(i), column(passes_error))) \
                with lines linetype i linewidth 1.5
        unset label
    }

    eval panel(5.64, top, 2.15, 1.75)
    set title points . ", at the end"
    set logscale x
    set format x "10^{%T}"
    set xrange [2e-10:0.5]
    set xtics 1e-9, 1e2, 0.1
    unset mxtics
    set xlabel "level"
    set key at graph 0.02, 1 left top vertical maxrows auto font ",8" samplen 2
    kind(aliasing, name) = only(column(limits_sampler) == sampler \
        && column(limits_aliasing) == aliasing, column(name))
    plot $limits using limits_level:(kind(0, limits_final_error)) with points linetype 1 \
            title "IRF, noise", \
        $limits using limits_level:(kind(1, limits_final_error)) with points linetype 4 \
            title "IRF, higher degrees", \
        for [aliasing = 0:1] $limits using limits_level:(kind(aliasing, limits_least_squares)) \
            with lines linecolor "black" linewidth 0.7 dashtype 2 \
            title (aliasing ? "least squares" : "")
    unset key
}
unset multiplot
