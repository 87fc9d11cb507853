# Written by irf. Run gnuplot on this file, in its folder, to draw it again.
set encoding utf8
set terminal svg size 691.2,470.4 dynamic background 'white' font 'Helvetica,9' fontscale 1.33 linewidth 1.1
set pointsize 0.7
set output "./convergence.svg"
load "./convergence.dat"

# The style that all figures share.
set encoding utf8

# Line types 1 to 8: the colour-blind-safe palette of Okabe and Ito. The markers are open and differ
# in shape, so that curves which coincide all show.
array colour[8] = ["#0072B2", "#E69F00", "#009E73", "#D55E00", \
                   "#CC79A7", "#56B4E9", "#000000", "#999999"]
array marker[8] = [6, 4, 8, 2, 12, 10, 1, 14]
do for [i = 1:8] {
    set linetype i linecolor rgb colour[i] linewidth 1.3 pointtype marker[i] pointsize 0.9
}
set linetype cycle 8

set border 3 linecolor rgb "#444444" linewidth 0.8
set tics nomirror out scale 0.6, 0.3 textcolor rgb "#222222"
set grid back linetype -1 linecolor rgb "#E4E4E4" linewidth 0.6 dashtype solid
set key samplen 2.5 Left reverse

# Colour scales, chosen with `eval`: viridis, and blue to red for values about zero.
sequential_palette = "set palette defined (0 '#440154', 1 '#472D7B', 2 '#3B528B', 3 '#2C728E', " \
    . "4 '#21918C', 5 '#28AE80', 6 '#5EC962', 7 '#ADDC30', 8 '#FDE725')"
diverging_palette = "set palette defined (0 '#2166AC', 1 '#67A9CF', 2 '#E0E0E0', 3 '#EF8A62', " \
    . "4 '#B2182B')"
eval sequential_palette

# `eval map_axes` before a map, and `eval plain_axes` to go back. End a map's plot command with
# `@map_frame`, which draws the blocks of irf_figure_map_frame.
map_axes = "unset border; unset xtics; unset ytics; unset xlabel; unset ylabel; " \
    . "unset logscale xy; set size ratio -1; set xrange [-2.02:2.02]; set yrange [-1.02:1.02]"
plain_axes = "set border 3 linecolor rgb '#444444' linewidth 0.8; set xtics nomirror out; " \
    . "set ytics nomirror out; set size noratio; set autoscale xy"
map_frame = "$graticule with lines linecolor rgb '#90AAAAAA' linewidth 0.5 notitle, " \
    . "$outline with lines linecolor rgb '#444444' linewidth 0.8 notitle"

# The paper's six panels. $errors has rows "pass eps_max", and one index for each curve: the four
# choices of panel (a), then those of (b), and so on.
choices = |choice_title|
set logscale y
set yrange [1e-16:10]
set ytics 1e-16, 1e4
unset mytics
set title offset 0, -0.7

# So that curves which coincide all show, their markers differ in size and take turns, and the
# second line of each likely pair is dashed.
array size[4] = [1.25, 0.8, 1.15, 0.85]
marker_step(passes) = passes <= 16 ? 1 : choices * ceil(passes / 40.)
array turn[4] = [0, 2, 1, 3]
has_marker(row, choice, step) = row == 0 || int(row) % step == turn[choice] * step / choices
tick_step(passes) = passes <= 16 ? 2 : passes <= 40 ? 10 : 20 * ceil(passes / 110.)

set multiplot layout 2, 3 margins 0.085, 0.985, 0.15, 0.95 spacing 0.03, 0.125
do for [panel = 1:|panel_title|] {
    is_first_column = panel % 3 == 1
    set title panel_title[panel]
    set xlabel "Pass" offset 0, 0.5
    set ylabel (is_first_column ? "Largest error, ε_{max}" : "") offset 0.5, 0
    set format y (is_first_column ? "10^{%T}" : "")
    set xrange [0:last_pass[panel] * 1.04]
    set xtics tick_step(last_pass[panel])
    if (panel == 1) {
        set key at screen 0.52, 0.03 center center vertical maxrows 1 width -2
    } else {
        unset key
    }
    step = marker_step(last_pass[panel])
    first = choices * (panel - 1) - 1
    plot for [c = 1:choices] $errors index first + c \
             with lines linetype c dashtype 2 - c % 2 notitle, \
         for [c = 1:choices] $errors index first + c \
             using 1:(has_marker($0, c, step) ? $2 : NaN) \
             with points linetype c pointsize size[c] notitle, \
         for [c = 1:choices] keyentry with linespoints linetype c dashtype 2 - c % 2 \
             pointsize size[c] title choice_title[c]
}
unset multiplot
