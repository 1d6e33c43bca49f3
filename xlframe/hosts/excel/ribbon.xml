<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab idMso="TabFormulas">
        <group id="xlframeGroup" label="xlframe">
          <button id="xlframeRelink" label="Relink formulas" size="large" imageMso="RefreshAll"
                  onAction="XlframeRelinkButton"
                  supertip="Enters this workbook's XF_ formulas again, so that they use the add-in on this machine." />
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
