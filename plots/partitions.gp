# Written by irf. Run gnuplot on this file, in its folder, to draw it again.
set encoding utf8
set terminal svg size 691.2,499.2 dynamic background 'white' font 'Helvetica,9' fontscale 1.33 linewidth 1.1
set pointsize 0.7
set output "./partitions.svg"
load "./partitions.dat"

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

# The spectral domain: one cell for each harmonic, numbered and coloured by its block. $harmonics
# has rows "m l block", and one index for each choice.
unset grid
unset key
unset colorbox
set xrange [-bandlimit + 0.3:bandlimit - 0.3]
set yrange [bandlimit - 0.3:-0.7]
set xtics 7
set ytics 2
set xlabel "Order m" offset 0, 0.5
set ylabel "Degree ℓ"
set style fill solid 1 border linecolor rgb "white"

set multiplot layout 2, 2 margins 0.075, 0.99, 0.09, 0.89 spacing 0.08, 0.15 \
    title "Each cell is one harmonic, numbered by its block's place in a pass"
do for [c = 1:|choice_title|] {
    count = block_count[c]
    set title sprintf("%s: %d blocks", choice_title[c], count) offset 0, -0.5
    set cbrange [1:count]
    plot $harmonics index c - 1 using 1:2:(0.5):(0.5):3 with boxxyerror linewidth 0.4 palette, \
         $harmonics index c - 1 \
             using 1:2:(sprintf("%d", $3)):($3 > 0.55 * count ? 0 : 0xFFFFFF) \
             with labels font ",5" textcolor rgb variable
}
unset multiplot
