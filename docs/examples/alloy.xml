<?xml version="1.0" encoding="UTF-8"?>
<!-- Highlighting of Alloy for Quarto and Pandoc. See docs/jupyter-tools.md. -->
<language name="Alloy" version="1" kateversion="5.0" section="Sources" extensions="*.als">
  <highlighting>
    <list name="keywords">
      <item>abstract</item>
      <item>after</item>
      <item>all</item>
      <item>always</item>
      <item>and</item>
      <item>as</item>
      <item>assert</item>
      <item>before</item>
      <item>but</item>
      <item>check</item>
      <item>disj</item>
      <item>else</item>
      <item>enum</item>
      <item>eventually</item>
      <item>exactly</item>
      <item>expect</item>
      <item>extends</item>
      <item>fact</item>
      <item>for</item>
      <item>fun</item>
      <item>historically</item>
      <item>iden</item>
      <item>iff</item>
      <item>implies</item>
      <item>in</item>
      <item>Int</item>
      <item>int</item>
      <item>let</item>
      <item>lone</item>
      <item>module</item>
      <item>no</item>
      <item>none</item>
      <item>not</item>
      <item>once</item>
      <item>one</item>
      <item>open</item>
      <item>or</item>
      <item>pred</item>
      <item>private</item>
      <item>releases</item>
      <item>run</item>
      <item>seq</item>
      <item>set</item>
      <item>sig</item>
      <item>since</item>
      <item>some</item>
      <item>steps</item>
      <item>String</item>
      <item>sum</item>
      <item>this</item>
      <item>triggered</item>
      <item>univ</item>
      <item>until</item>
      <item>var</item>
    </list>
    <contexts>
      <context name="Normal" attribute="Normal" lineEndContext="#stay">
        <RegExpr String="%%?[a-z]+" attribute="Magic" firstNonSpace="true"/>
        <RegExpr String="(//|--).*" attribute="Comment"/>
        <Detect2Chars char="/" char1="*" attribute="Comment" context="Comment"/>
        <RegExpr String="&quot;(\\.|[^&quot;\\])*&quot;" attribute="String"/>
        <keyword String="keywords" attribute="Keyword"/>
        <RegExpr String="[A-Za-z_$][\w$&quot;]*" attribute="Normal"/>
        <Int attribute="Number"/>
      </context>
      <context name="Comment" attribute="Comment" lineEndContext="#stay">
        <Detect2Chars char="*" char1="/" attribute="Comment" context="#pop"/>
      </context>
    </contexts>
    <itemDatas>
      <itemData name="Normal" defStyleNum="dsNormal"/>
      <itemData name="Keyword" defStyleNum="dsKeyword"/>
      <itemData name="Magic" defStyleNum="dsPreprocessor"/>
      <itemData name="Comment" defStyleNum="dsComment"/>
      <itemData name="String" defStyleNum="dsString"/>
      <itemData name="Number" defStyleNum="dsDecVal"/>
    </itemDatas>
  </highlighting>
  <general>
    <keywords casesensitive="1" additionalDeliminator="#@'"/>
  </general>
</language>
