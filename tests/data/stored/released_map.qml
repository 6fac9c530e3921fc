<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.16-Białowieża" styleCategories="AllStyleCategories" maxScale="0" hasScaleBasedVisibilityFlag="0" minScale="1e+08">
  <flags>
    <Identifiable>1</Identifiable>
    <Removable>1</Removable>
    <Searchable>1</Searchable>
    <Private>0</Private>
  </flags>
  <temporal enabled="0" mode="0" fetchMode="0">
    <fixedRange>
      <start></start>
      <end></end>
    </fixedRange>
  </temporal>
  <customproperties>
    <Option type="Map">
      <Option type="QString" name="identify/format" value="Value"/>
      <Option type="QString" name="soilkrige/caption" value="{&quot;title&quot;: &quot;zinc&quot;, &quot;unit&quot;: &quot;mg/kg&quot;, &quot;errors&quot;: &quot;&lt;folder>/released_map_variance.tif&quot;, &quot;squared&quot;: true, &quot;span&quot;: [33285.700342147415, 158969.4721874388], &quot;sample_count&quot;: 155, &quot;places&quot;: [[178605.0, 330406.0], [178701.0, 330557.0], [178786.0, 329822.0], [178803.0, 330349.0], [178810.0, 330666.0], [178875.0, 330311.0], [178875.0, 330516.0], [178912.0, 330779.0], [178953.0, 330742.0], [178981.0, 330924.0], [179007.0, 330727.0], [179022.0, 330873.0], [179024.0, 329733.0], [179029.0, 330394.0], [179030.0, 330082.0], [179032.0, 330645.0], [179034.0, 330561.0], [179058.0, 330510.0], [179065.0, 330864.0], [179076.0, 331005.0], [179085.0, 330292.0], [179085.0, 330433.0], [179095.0, 330636.0], [179110.0, 330758.0], [179120.0, 330578.0], [179128.0, 330867.0], [179135.0, 329890.0], [179140.0, 330955.0], [179180.0, 330710.0], [179184.0, 330182.0], [179206.0, 330398.0], [179211.0, 331175.0], [179236.0, 330046.0], [179245.0, 329714.0], [179255.0, 331264.0], [179293.0, 330797.0], [179301.0, 330179.0], [179334.0, 331366.0], [179337.0, 329870.0], [179405.0, 330567.0], [179414.0, 331494.0], [179445.0, 329807.0], [179446.0, 331422.0], [179456.0, 330072.0], [179462.0, 330766.0], [179466.0, 330381.0], [179470.0, 331125.0], [179474.0, 331304.0], [179489.0, 331633.0], [179495.0, 331770.0], [179524.0, 331565.0], [179526.0, 331936.0], [179547.0, 330245.0], [179550.0, 329940.0], [179559.0, 331423.0], [179604.0, 332059.0], [179618.0, 330458.0], [179642.0, 331955.0], [179644.0, 331730.0], [179657.0, 331150.0], [179687.0, 332161.0], [179692.0, 330933.0], [179717.0, 331441.0], [179731.0, 331245.0], [179774.0, 330921.0], [179782.0, 330540.0], [179792.0, 332035.0], [179797.0, 331919.0], [179822.0, 331242.0], [179826.0, 332217.0], [179849.0, 332142.0], [179852.0, 330801.0], [179881.0, 330912.0], [179902.0, 332113.0], [179917.0, 331325.0], [179973.0, 332255.0], [179980.0, 330773.0], [179991.0, 331069.0], [180029.0, 331720.0], [180067.0, 331185.0], [180100.0, 332213.0], [180103.0, 332297.0], [180107.0, 332101.0], [180114.0, 330803.0], [180135.0, 331552.0], [180151.0, 330353.0], [180162.0, 331387.0], [180162.0, 331837.0], [180173.0, 331923.0], [180199.0, 331591.0], [180201.0, 331160.0], [180237.0, 332351.0], [180265.0, 332297.0], [180270.0, 331707.0], [180276.0, 330963.0], [180282.0, 331861.0], [180283.0, 332014.0], [180292.0, 332157.0], [180321.0, 330366.0], [180328.0, 331158.0], [180347.0, 331700.0], [180355.0, 332299.0], [180383.0, 332476.0], [180410.0, 332031.0], [180451.0, 331473.0], [180451.0, 332175.0], [180462.0, 331947.0], [180467.0, 331694.0], [180478.0, 331822.0], [180478.0, 332578.0], [180494.0, 332330.0], [180530.0, 332538.0], [180555.0, 332707.0], [180561.0, 332193.0], [180625.0, 332847.0], [180627.0, 330190.0], [180632.0, 332445.0], [180642.0, 332708.0], [180694.0, 332972.0], [180700.0, 332882.0], [180704.0, 332664.0], [180704.0, 332717.0], [180710.0, 332330.0], [180763.0, 333104.0], [180829.0, 332450.0], [180830.0, 333246.0], [180862.0, 333116.0], [180874.0, 333339.0], [180878.0, 332489.0], [180916.0, 332753.0], [180923.0, 332874.0], [180954.0, 332399.0], [180956.0, 332318.0], [180969.0, 333252.0], [180973.0, 332687.0], [181008.0, 332777.0], [181011.0, 333161.0], [181025.0, 333558.0], [181027.0, 333363.0], [181032.0, 333031.0], [181060.0, 333231.0], [181072.0, 333611.0], [181118.0, 333214.0], [181133.0, 332570.0], [181147.0, 332823.0], [181153.0, 332925.0], [181165.0, 333370.0], [181165.0, 333537.0], [181167.0, 332778.0], [181191.0, 333115.0], [181232.0, 333168.0], [181298.0, 333484.0], [181307.0, 333330.0], [181352.0, 332946.0], [181390.0, 333260.0]], &quot;level&quot;: &quot;caution&quot;, &quot;headline&quot;: &quot;The map is informative. Its stated errors do not match the real ones. Mind the cautions.&quot;, &quot;remarks&quot;: [&quot;In validation (leave one out), on samples that were held back, the estimates are typically off by 226 mg/kg (RMSE) and account for 62 % of the variation. The 90 % limits held 90 % of those samples. Some lower limits are negative, though no sample is. If the field cannot be negative, set 'Minimum' to 0.&quot;, &quot;The variances are right only on average: the real errors are 1.4 times the stated ones at the highest third of the estimates, and 0.32 times at the lowest. A transform may mend that.&quot;, &quot;Outliers, far from what their neighbours predict: 9 (feature ids 82, 67, 125, 69, 54, \u2026). They were kept. Check them, and remove any that are mistakes.&quot;, &quot;38 % of the map is extrapolation, far from any sample. Mask it, or read it together with the standard error.&quot;], &quot;outlines&quot;: {}, &quot;whole&quot;: &quot;&quot;, &quot;parts&quot;: 0}"/>
      <Option type="QString" name="soilkrige/cells" value="12852.24945 12 17"/>
      <Option type="QString" name="soilkrige/title" value="zinc estimate (mg/kg)"/>
    </Option>
  </customproperties>
  <pipe-data-defined-properties>
    <Option type="Map">
      <Option type="QString" name="name" value=""/>
      <Option name="properties"/>
      <Option type="QString" name="type" value="collection"/>
    </Option>
  </pipe-data-defined-properties>
  <pipe>
    <provider>
      <resampling zoomedInResamplingMethod="nearestNeighbour" maxOversampling="2" enabled="false" zoomedOutResamplingMethod="nearestNeighbour"/>
    </provider>
    <rasterrenderer nodataColor="" type="singlebandpseudocolor" band="1" alphaBand="-1" opacity="1" classificationMax="1418.179572316692" classificationMin="113.37967129787947">
      <minMaxOrigin>
        <limits>None</limits>
        <extent>WholeRaster</extent>
        <statAccuracy>Estimated</statAccuracy>
        <cumulativeCutLower>0.02</cumulativeCutLower>
        <cumulativeCutUpper>0.98</cumulativeCutUpper>
        <stdDevFactor>2</stdDevFactor>
      </minMaxOrigin>
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" maximumValue="1418.179572316692" labelPrecision="0" clip="0" classificationMode="1" minimumValue="113.37967129787947">
          <colorramp type="gradient" name="[source]">
            <Option type="Map">
              <Option type="QString" name="color1" value="68,1,84,255"/>
              <Option type="QString" name="color2" value="253,231,37,255"/>
              <Option type="QString" name="discrete" value="0"/>
              <Option type="QString" name="rampType" value="gradient"/>
              <Option type="QString" name="stops" value="0.142857;70,50,126,255:0.285714;54,92,141,255:0.428571;39,127,142,255:0.571429;31,161,135,255:0.714286;74,193,109,255:0.857143;160,218,57,255"/>
            </Option>
            <prop k="color1" v="68,1,84,255"/>
            <prop k="color2" v="253,231,37,255"/>
            <prop k="discrete" v="0"/>
            <prop k="rampType" v="gradient"/>
            <prop k="stops" v="0.142857;70,50,126,255:0.285714;54,92,141,255:0.428571;39,127,142,255:0.571429;31,161,135,255:0.714286;74,193,109,255:0.857143;160,218,57,255"/>
          </colorramp>
          <item label="113.4" value="113.37967129787947" alpha="255" color="#440154"/>
          <item label="299.8" value="299.77965715770983" alpha="255" color="#46327e"/>
          <item label="486.2" value="486.17964301754023" alpha="255" color="#365c8d"/>
          <item label="672.6" value="672.5796288773705" alpha="255" color="#277f8e"/>
          <item label="859" value="858.9796147372009" alpha="255" color="#1fa187"/>
          <item label="1045" value="1045.3796005970314" alpha="255" color="#4ac16d"/>
          <item label="1232" value="1231.7795864568616" alpha="255" color="#a0da39"/>
          <item label="1418" value="1418.179572316692" alpha="255" color="#fde725"/>
          <rampLegendSettings prefix="" orientation="2" suffix="" useContinuousLegend="1" direction="0" maximumLabel="1418" minimumLabel="113">
            <numericFormat id="basic">
              <Option type="Map">
                <Option type="QChar" name="decimal_separator" value=""/>
                <Option type="int" name="decimals" value="6"/>
                <Option type="int" name="rounding_type" value="0"/>
                <Option type="bool" name="show_plus" value="false"/>
                <Option type="bool" name="show_thousand_separator" value="true"/>
                <Option type="bool" name="show_trailing_zeros" value="false"/>
                <Option type="QChar" name="thousand_separator" value=""/>
              </Option>
            </numericFormat>
          </rampLegendSettings>
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
    <brightnesscontrast brightness="0" contrast="0" gamma="1"/>
    <huesaturation saturation="0" invertColors="0" colorizeGreen="128" colorizeStrength="100" colorizeOn="0" colorizeBlue="128" colorizeRed="255" grayscaleMode="0"/>
    <rasterresampler maxOversampling="2"/>
    <resamplingStage>resamplingFilter</resamplingStage>
  </pipe>
  <blendMode>0</blendMode>
</qgis>
<!-- Written by SoilKrige, and replaced by its next run. -->
