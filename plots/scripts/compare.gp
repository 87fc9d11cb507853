# Partitions side by side. $errors has rows "pass eps_max" of the first trial, and $trials has rows
# "trial passes missed"; each has one index for each partition. $quartiles has a row for each.
count = |partition_title|
stats $errors using (2 * $1 > last_pass ? $2 : 0) name "late" nooutput
set multiplot layout 1, (trial_count > 1 ? 2 : 1) title heading noenhanced

set title (trial_count > 1 ? "The first trial" : "")
set logscale y
set yrange [1e-16:10]
set ytics 1e-16, 1e4
unset mytics
set format y "10^{%T}"
set xrange [0:last_pass * 1.04]
if (last_pass <= 10) { set xtics 1 }
set xlabel "Pass"
set ylabel "Largest coefficient error, ε_{max}"
if (late_max > 1e-4) { set key at graph 0.02, 0.2 bottom left } else { set key top right }
# On a long curve the partitions take turns to carry a marker.
step = last_pass <= 30 ? 1 : ceil(last_pass / 10.)
shown(value) = value < 1e-16 ? 1e-16 : value
has_marker(row, i) = row == 0 || int(row) % step == (i - 1) * step / count
plot tolerance with lines linecolor rgb "#777777" dashtype 2 linewidth 0.8 notitle, \
     for [i = 1:count] $errors index i - 1 using 1:(shown($2)) \
         with lines linetype partition_style[i] notitle, \
     for [i = 1:count] $errors index i - 1 using 1:(has_marker($0, i) ? shown($2) : NaN) \
         with points linetype partition_style[i] notitle, \
     for [i = 1:count] keyentry with linespoints linetype partition_style[i] \
         title partition_title[i], \
     keyentry with lines linecolor rgb "#777777" dashtype 2 linewidth 0.8 title "tolerance"

if (trial_count > 1) {
    set title sprintf("All %d trials, with their median and quartiles", trial_count) \
        . (missed ? "\n× marks a trial that did not reach the tolerance" : "")
    unset logscale y
    unset key
    set format y "%g"
    set ytics autofreq
    set yrange [0:*]
    set offsets 0, 0, graph 0.05, 0
    set xrange [0.4:count + 0.6]
    set xtics ()
    set for [i = 1:count] xtics add (partition_title[i] i)
    if (count > 5) { set xtics rotate by 30 right }
    set grid noxtics
    unset xlabel
    set ylabel sprintf("Passes to ε_{max} < %g", tolerance)
    across(i, trial) = i + 0.44 * (trial / (trial_count - 1.) - 0.5)
    plot for [i = 1:count] $trials index i - 1 using (across(i, $1)):2:($3 > 0 ? 2 : 7) \
             with points linetype partition_style[i] pointtype variable pointsize 0.55, \
         $quartiles using 1:3:($1 - 0.3):($1 + 0.3):2:4 \
             with boxxyerror fillstyle empty linecolor rgb "#222222" linewidth 0.8, \
         $quartiles using ($1 - 0.3):3:(0.6):(0) \
             with vectors nohead linecolor rgb "#222222" linewidth 2
}
unset multiplot
