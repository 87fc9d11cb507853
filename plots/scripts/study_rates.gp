legend = "for [p = 1:6] keyentry with points linetype p title partition_names[p]"
legend_top = 1.0
eval heading

rate(row, column) = cell($rates[row], column)
set logscale y
set format y "10^{%T}"
set yrange [1e-14:10]
set ytics 1e-12, 1e4, 1
unset mytics
do for [scene = 0:5] {
    in_scene(dummy) = column(curves_scene) == scene
    stats [*:*][*:*] $curves using (only(in_scene(0), column(curves_pass))) nooutput
    last = STATS_max
    every = int(last / 25) + 1
    row = 6 * scene + 1
    eval panel(0.8 + 2.42 * (scene % 3), 1.55 + 2.2 * (scene / 3), 2.15, 1.55)
    set title sprintf("(%s) %s, %d points", "abcdef"[scene + 1:scene + 1], \
        sampler_names[int(rate(row, rates_sampler)) + 1], rate(row, rates_samples))
    set xlabel "pass" offset 0, 0.5
    set ylabel (scene % 3 == 0 ? "largest coefficient error" : "") offset 1, 0
    if (scene % 3 == 0) { set format y "10^{%T}" } else { set format y "" }
    set xrange [0:last * 1.03]
    set xtics last > 400 ? 200 : last > 100 ? 50 : last > 30 ? 20 : last > 10 ? 5 : 2
    if (scene == 0) {
        set label "markers: measured\nlines: radius^{pass}" at graph 0.98, 0.93 right font ",8"
    }
    curve(p) = in_scene(0) && column(curves_partition) == p - 1
    plot for [p = 1:6] $curves using curves_pass:(only(curve(p), column(curves_predicted))) \
            with lines linetype p linewidth 0.8, \
        for [p = 1:6] $curves using curves_pass:(only(curve(p) && \
            ((int(column(curves_pass)) - 1) % every == 0 || column(curves_pass) <= 6), \
            column(curves_eps_max) < 1e-14 ? 1e-14 : column(curves_eps_max))) \
            with points linetype p pointsize 0.6 linewidth 0.8
    unset label
}

# Larger markers are the matrix-free estimates.
mine(p, name) = only(column(rates_partition) == p - 1, column(name))
size(dummy) = column(rates_matrix_free) == 1 ? 1.2 : 0.65
set format y "%g"
unset logscale y
set ylabel offset 0.8, 0

eval panel(0.8, 6.1, 1.9, 1.8)
set title "(g) Rate per pass"
set xlabel "spectral radius"
set ylabel "observed rate"
set xrange [0:1]
set yrange [0:1]
set xtics 0.25
set ytics 0.25
set label "large markers:\nmatrix-free" at graph 0.04, 0.93 font ",8"
plot x linecolor rgb "#999999" linewidth 0.6, \
    for [p = 1:6] $rates using rates_radius:(mine(p, rates_observed_rate)):(size(0)) \
        with points linetype p linewidth 0.8 pointsize variable
unset label

eval panel(3.35, 6.1, 1.9, 1.8)
set title "(h) Observed against predicted"
set ylabel "difference in rate (%)" offset 0, 0
set yrange [*< -3.5:3.5 <*]
set ytics 1
set label "±2%" at 0.8, 1.6 font ",8"
set label "black dots: the late rate" at graph 0.04, 0.94 font ",8"
plot for [bound in "-2 2"] real(bound) linecolor rgb "#999999" linewidth 0.8 dashtype 2, \
    for [p = 1:6] $rates using rates_radius:(100 * mine(p, rates_difference)):(size(0)) \
        with points linetype p linewidth 0.8 pointsize variable, \
    $rates using rates_radius:(100 * column(rates_late_difference)) \
        with points linecolor "black" pointtype 7 pointsize 0.2
unset label

eval panel(5.9, 6.1, 1.85, 1.8)
set title "(i) Passes, all curves"
set xlabel "predicted from the radius"
set ylabel "counted" offset 1.5, 0
set logscale xy
set xrange [0.7:300 <*]
set yrange [0.7:300 <*]
set xtics 1, 10
set ytics 1, 10
plot x linecolor rgb "#999999" linewidth 0.6, \
    for [p = 1:6] $rates using rates_predicted_passes:(mine(p, rates_passes)):(size(0)) \
        with points linetype p linewidth 0.8 pointsize variable
unset multiplot
