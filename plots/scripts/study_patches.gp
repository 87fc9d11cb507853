legend = "keyentry with points linecolor rgb '#555555' pointtype 7 title 'best of choices 1 to 4', " \
    . "for [p = 5:6] keyentry with points linetype p title partition_names[p]"
legend_top = 5.35
eval heading

# An image needs its NaNs, which are the pixels outside the map.
unset datafile missing
eval map_axes
set cbrange [0:1]
set cbtics 0.25
set cblabel "share of the place" offset 0, 0.6
set colorbox horizontal user origin screen across(2.5), down(4.78) \
    size screen across(3), 0.08 / figure_height
numbers = "using 1:2:(sprintf('%d', $3 + 1)) with labels font ',8' textcolor 'black'"

eval panel(0.6, 1.2, 3.1, 1.55)
set title "Choice 4: the largest share of any block"
plot $share3 with image, @map_frame
unset colorbox

eval panel(4.3, 1.2, 3.1, 1.55)
set title "Patches: the largest share, and whose it is"
plot $share4 with image, @map_frame, $centres4 @numbers

eval panel(0.6, 3.05, 3.1, 1.55)
set title "Adaptive patches: the share of block 1, and the samples"
plot $first_share5 with image, @map_frame, \
    $sample_map with points pointtype 7 pointsize 0.15 linecolor "white"

eval panel(4.3, 3.05, 3.1, 1.55)
set title "Adaptive patches: the largest share, and whose it is"
plot $share5 with image, @map_frame, $centres5 @numbers

eval plain_axes
gain(row, column) = cell($gains[row], column)
scenes = |$gains|
set yrange [scenes - 0.4:-0.6]
set ytics scale 0 ()
do for [i = 1:scenes] {
    set ytics add (sprintf("%d %s, L = %d", gain(i, gains_samples), \
        sampler_names[int(gain(i, gains_sampler)) + 1], gain(i, gains_bandlimit)) i - 1)
}
set logscale x
set xlabel offset 0, 0.5
unset title

eval panel(1.8, 5.6, 3.3, 2.1)
set xrange [0.8:max_passes]
set xtics 1, 10
set xlabel "passes"
shown(name) = at_most(column(name), max_passes)
# Fixed points are one set, which has no interval.
end(bound, middle) = valid(bound) ? shown(bound) : shown(middle)
set errorbars 0
do for [i = 1:scenes] {
    if (sampler_names[int(gain(i, gains_sampler)) + 1] eq "uneven") {
        set label "random; 4 : 1 from pole to pole" at 0.9, i - 1 font ",7" textcolor rgb "#555555"
    }
}
plot $gains using (shown(gains_best_choice_passes)):0 with points linecolor rgb "#555555" \
        pointtype 7 pointsize 0.6, \
    for [p = 5:6] $summary every 6::p - 1 using (shown(summary_median)): \
        (column(0) + 0.3 * (p - 5.5)):(end(summary_median_low, summary_median)): \
        (end(summary_median_high, summary_median)) with xerrorbars linetype p pointsize 0.8

unset label
eval panel(5.35, 5.6, 2.4, 2.1)
set format y ""
set ytics 1
set xrange [*< 0.03:100 <*]
set xtics (0.01, 0.1, 1, 10, 100)
set xlabel "passes, over those of the best choice"
set arrow from 1, graph 0 to 1, graph 1 nohead linecolor rgb "#555555" linewidth 0.8
plot $gains using gains_patches:0:(end(gains_patches_low, gains_patches)): \
        (end(gains_patches_high, gains_patches)) with xerrorbars linetype 5 pointsize 0.8, \
    $gains using gains_adaptive_patches:0:(end(gains_adaptive_patches_low, gains_adaptive_patches)): \
        (end(gains_adaptive_patches_high, gains_adaptive_patches)) \
        with xerrorbars linetype 6 pointsize 0.8
unset multiplot
