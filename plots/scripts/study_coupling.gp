legend = "-1 notitle"
legend_top = 1
eval heading

map(row, column) = cell($maps[row], column)
lowest = 1e-3
unset tics
unset grid
set border 15
set logscale cb
set cbrange [lowest:1]
set palette defined (0 "#FFFFFF", 1 "#FFF7BC", 2 "#FEC44F", 2.4 "#EC7014", 2.7 "#993404", \
                     3 "#1A0A00")
set cbtics ("≤ 0.001" 0.001, "0.003" 0.003, "0.01" 0.01, "0.03" 0.03, "0.1" 0.1, "0.3" 0.3, "1" 1)
set cblabel "coupling: 0 is orthogonal, and 1 a shared function (grey: a block with itself)" \
    offset 0, 0.6
set colorbox horizontal user origin screen across(1.6), down(8.72) \
    size screen across(5.2), 0.1 / figure_height
set style fill solid noborder

do for [row = 1:|$maps|] {
    sampler = (row - 1) / 6
    partition = (row - 1) % 6
    blocks = int(map(row, maps_blocks))
    eval panel(1.05 + 0.99 * sampler, 1.4 + 1.19 * partition, 0.88, 0.88)
    unset label
    if (partition == 0) {
        set label sprintf("%s\n%d points", sampler_names[sampler + 1], map(row, maps_samples)) \
            at graph 0.5, 1.3 center
    }
    if (sampler == 0) {
        set label (partition == 5 ? "adaptive-\npatches" : partition_names[partition + 1]) \
            at graph -0.08, 0.5 right
    }
    passes = map(row, maps_passes)
    set label sprintf("radius %.2g\n%s", map(row, maps_radius), passes >= never ? "capped" \
        : passes == 1 ? "1 pass" : sprintf("%d passes", passes)) at graph 0.5, -0.09 center font ",7"
    set xrange [-0.5:blocks - 0.5]
    set yrange [blocks - 0.5:-0.5]
    shown(dummy) = column(pairs_sampler) == sampler && column(pairs_partition) == partition
    strength(dummy) = column(pairs_coupling) < lowest ? lowest : column(pairs_coupling)
    # Cells below the scale stay white, which keeps the SVG small.
    place(name) = only(shown(0) && column(pairs_coupling) > lowest, column(name))
    plot $pairs using (place(pairs_block)):pairs_other_block:(0.5):(0.5):(strength(0)) \
            with boxxyerror fillcolor palette, \
        $pairs using (place(pairs_other_block)):pairs_block:(0.5):(0.5):(strength(0)) \
            with boxxyerror fillcolor palette, \
        $pairs every ::0::blocks - 1 using 0:0:(0.5):(0.5) with boxxyerror fillcolor rgb "#BBBBBB"
    unset colorbox
}
unset multiplot
