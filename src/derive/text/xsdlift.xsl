<?xml version="1.0" encoding="UTF-8"?>
<!-- What is the same in every migration that xsdlift derives. up.xsl and down.xsl import it, and so their templates
     win over these. It is XSLT 1.0 with exsl:node-set(), and takes time in proportion to the size of a document. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:exsl="http://exslt.org/common"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:lift="urn:xsdlift:functions"
    exclude-result-prefixes="exsl xsi lift">

  <!-- The importing stylesheet may fill these. -->
  <xsl:variable name="lift:namespaces"><none/></xsl:variable>
  <xsl:variable name="lift:addresses"><none/></xsl:variable>
  <xsl:variable name="lift:numbers"><none/></xsl:variable>

  <xsl:variable name="lift:hinted" select="exsl:node-set($lift:namespaces)/*[@from]"/>
  <xsl:variable name="lift:moves" select="$lift:hinted[not(@only-in)]"/>
  <xsl:variable name="lift:any-moves" select="boolean($lift:moves)"/>

  <!-- ===== Copying. What no other template names stays as it is, but for a move of its namespace. ===== -->

  <xsl:template match="*">
    <xsl:choose>
      <xsl:when test="$lift:any-moves">
        <xsl:variable name="move" select="$lift:moves[@from = namespace-uri(current())]"/>
        <xsl:variable name="namespace" select="concat($move/@to, namespace-uri(self::*[not($move)]))"/>
        <xsl:element name="{concat(name(self::*[$namespace]), local-name(self::*[not($namespace)]))}"
            namespace="{$namespace}">
          <xsl:call-template name="prefixes"/>
          <xsl:apply-templates select="@* | node()"/>
        </xsl:element>
      </xsl:when>
      <xsl:otherwise>
        <xsl:copy>
          <xsl:apply-templates select="@* | node()"/>
        </xsl:copy>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="@*">
    <xsl:variable name="move" select="$lift:moves[string(@from) and @from = namespace-uri(current())]"/>
    <xsl:choose>
      <xsl:when test="not($move)">
        <xsl:copy/>
      </xsl:when>
      <xsl:when test="string($move/@to)">
        <xsl:attribute name="{name()}" namespace="{$move/@to}"><xsl:value-of select="."/></xsl:attribute>
      </xsl:when>
      <xsl:otherwise>
        <xsl:attribute name="{local-name()}"><xsl:value-of select="."/></xsl:attribute>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="comment() | processing-instruction()">
    <xsl:copy/>
  </xsl:template>

  <!-- Call it first in an element that stands for the context element. Prefixes then stay declared where they were, so
       names in values, such as xsi:type, keep their meaning. -->
  <xsl:template name="prefixes">
    <xsl:choose>
      <xsl:when test="$lift:any-moves">
        <xsl:variable name="outer" select="../namespace::*"/>
        <xsl:for-each select="namespace::*[name() != 'xml']">
          <xsl:if test="string() and not($outer[name() = name(current())] = .)">
            <xsl:call-template name="prefix"/>
          </xsl:if>
        </xsl:for-each>
      </xsl:when>
      <xsl:otherwise>
        <xsl:copy-of select="namespace::*[name()]"/>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- XSLT 1.0 can declare a prefix only by copying it from an element. -->
  <xsl:template name="prefix">
    <xsl:variable name="move" select="$lift:moves[@from = current()]"/>
    <xsl:if test="not($move)">
      <xsl:copy-of select="."/>
    </xsl:if>
    <xsl:if test="name() and string($move/@to)">
      <xsl:variable name="carrier">
        <xsl:element name="{name()}:carrier" namespace="{$move/@to}"/>
      </xsl:variable>
      <xsl:copy-of select="exsl:node-set($carrier)/*/namespace::*[. = $move/@to]"/>
    </xsl:if>
  </xsl:template>

  <!-- ===== Hints. A document that gains or loses its namespace needs the other of the two. ===== -->

  <xsl:template match="@xsi:schemaLocation">
    <xsl:variable name="first" select="substring-before(normalize-space(), ' ')"/>
    <xsl:variable name="rest" select="substring-after(normalize-space(), ' ')"/>
    <xsl:choose>
      <xsl:when test="$lift:hinted[@from = $first and @to = ''] and not(contains($rest, ' '))">
        <xsl:attribute name="xsi:noNamespaceSchemaLocation">
          <xsl:call-template name="address">
            <xsl:with-param name="namespace" select="$first"/>
            <xsl:with-param name="address" select="$rest"/>
          </xsl:call-template>
        </xsl:attribute>
      </xsl:when>
      <xsl:otherwise>
        <xsl:attribute name="{name()}" namespace="{namespace-uri()}">
          <xsl:call-template name="hint-words"/>
        </xsl:attribute>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="@xsi:noNamespaceSchemaLocation">
    <xsl:variable name="gained" select="$lift:hinted[@from = ''][not(current()/../@xsi:schemaLocation)]/@to"/>
    <xsl:variable name="name" select="concat(substring('schemaLocation', 1 div boolean($gained)),
        local-name(self::node()[not($gained)]))"/>
    <xsl:attribute name="{substring-before(name(), ':')}:{$name}" namespace="{namespace-uri()}">
      <xsl:if test="$gained">
        <xsl:value-of select="concat($gained, ' ')"/>
      </xsl:if>
      <xsl:call-template name="address">
        <xsl:with-param name="address" select="."/>
      </xsl:call-template>
    </xsl:attribute>
  </xsl:template>

  <!-- Namespaces and addresses take turns. The blanks between them stay. -->
  <xsl:template name="hint-words">
    <xsl:param name="text" select="string()"/>
    <xsl:param name="namespace"/>
    <xsl:variable name="word" select="substring-before(concat(normalize-space($text), ' '), ' ')"/>
    <xsl:variable name="moved" select="$lift:moves[@from = $word]/@to[string()]"/>
    <xsl:value-of select="substring-before($text, $word)"/>
    <xsl:choose>
      <xsl:when test="not($word)">
        <xsl:value-of select="$text"/>
      </xsl:when>
      <xsl:when test="$namespace">
        <xsl:call-template name="address">
          <xsl:with-param name="namespace" select="$namespace"/>
          <xsl:with-param name="address" select="$word"/>
        </xsl:call-template>
        <xsl:call-template name="hint-words">
          <xsl:with-param name="text" select="substring-after($text, $word)"/>
        </xsl:call-template>
      </xsl:when>
      <xsl:otherwise>
        <xsl:value-of select="$moved"/>
        <xsl:if test="not($moved)">
          <xsl:value-of select="$word"/>
        </xsl:if>
        <xsl:call-template name="hint-words">
          <xsl:with-param name="text" select="substring-after($text, $word)"/>
          <xsl:with-param name="namespace" select="$word"/>
        </xsl:call-template>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- The new address for an old namespace. Unless one is given, it changes only if it lies below that namespace. -->
  <xsl:template name="address">
    <xsl:param name="namespace" select="''"/>
    <xsl:param name="address"/>
    <xsl:variable name="move" select="$lift:hinted[@from = $namespace]"/>
    <xsl:variable name="given" select="exsl:node-set($lift:addresses)/*
        [@namespace = $move/@to or not($move) and @namespace = $namespace]/@address"/>
    <xsl:variable name="old-folder" select="concat($namespace,
        substring('/', 1, substring($namespace, string-length($namespace)) != '/'))"/>
    <xsl:variable name="new-folder" select="concat($move/@to,
        substring('/', 1, substring($move/@to, string-length($move/@to)) != '/'))"/>
    <xsl:choose>
      <xsl:when test="$given">
        <xsl:value-of select="$given"/>
      </xsl:when>
      <xsl:when test="not($namespace and string($move/@to))">
        <xsl:value-of select="$address"/>
      </xsl:when>
      <xsl:when test="$address = $namespace">
        <xsl:value-of select="$move/@to"/>
      </xsl:when>
      <xsl:when test="starts-with($address, $old-folder)
          and not(starts-with($address, $new-folder) and starts-with($new-folder, $old-folder))">
        <xsl:value-of select="concat($new-folder, substring-after($address, $old-folder))"/>
      </xsl:when>
      <xsl:otherwise>
        <xsl:value-of select="$address"/>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- ===== Comments that travel. Where children get a new order, a comment at the end of an element's line goes with
       that element, and any other comment with the next. Processing instructions count as comments. ===== -->

  <!-- A step along the siblings has [1] as its only predicate, since libxml2 would otherwise visit them all. -->
  <xsl:key name="comments-before" match="node()[self::comment() or self::processing-instruction()]"
      use="generate-id(following-sibling::*[1])"/>
  <xsl:key name="comment-after" use="generate-id(preceding-sibling::*[1])"
      match="node()[self::comment() or self::processing-instruction()]
          [contains(following-sibling::node()[1]/self::text(), '&#10;')]
          [preceding-sibling::node()[1]/self::*
              or preceding-sibling::node()[1]/self::text()[not(contains(., '&#10;'))]/
              preceding-sibling::node()[1]/self::*]"/>

  <!-- $parent is the element whose children are written. If this one comes out of a parent that is gone, it also takes
       the comments around that. Of the elements that $leaving names, only the comments are written here. -->
  <xsl:template match="*" mode="with-comments">
    <xsl:param name="parent" select=".."/>
    <xsl:param name="leaving"/>
    <xsl:call-template name="comments-before">
      <xsl:with-param name="parent" select="$parent"/>
    </xsl:call-template>
    <xsl:if test="not(contains(concat(' ', $leaving, ' '), concat(' ', local-name(), ' ')))">
      <xsl:apply-templates select="."/>
    </xsl:if>
    <xsl:call-template name="comments-after">
      <xsl:with-param name="parent" select="$parent"/>
    </xsl:call-template>
  </xsl:template>

  <!-- The same, but the comments before the first element stay outside of the new parent. -->
  <xsl:template match="*" mode="in-new-parent">
    <xsl:param name="parent" select=".."/>
    <xsl:if test="position() > 1">
      <xsl:call-template name="comments-before">
        <xsl:with-param name="parent" select="$parent"/>
      </xsl:call-template>
    </xsl:if>
    <xsl:apply-templates select="."/>
    <xsl:call-template name="comments-after">
      <xsl:with-param name="parent" select="$parent"/>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="*" mode="comments-before" name="comments-before">
    <xsl:param name="parent" select=".."/>
    <xsl:if test="count($parent | ..) = 2 and not(preceding-sibling::*[1])">
      <xsl:apply-templates select=".." mode="comments-before"/>
    </xsl:if>
    <xsl:variable name="comments" select="key('comments-before', generate-id())"/>
    <xsl:if test="$comments">
      <xsl:variable name="taken" select="key('comment-after', generate-id(preceding-sibling::*[1]))"/>
      <xsl:apply-templates select="$comments[position() > count($taken)]"/>
    </xsl:if>
  </xsl:template>

  <xsl:template name="comments-after">
    <xsl:param name="parent" select=".."/>
    <xsl:apply-templates select="key('comment-after', generate-id())"/>
    <xsl:if test="count($parent | ..) = 2 and not(following-sibling::*[1])">
      <xsl:for-each select="..">
        <xsl:call-template name="last-comments"/>
        <xsl:call-template name="comments-after"/>
      </xsl:for-each>
    </xsl:if>
  </xsl:template>

  <!-- Those after the last child. -->
  <xsl:template name="last-comments">
    <xsl:variable name="taken" select="key('comment-after', generate-id(*[last()]))"/>
    <xsl:apply-templates select="node()[self::comment() or self::processing-instruction()]
        [not(following-sibling::*[1])][position() > count($taken)]"/>
  </xsl:template>

  <!-- ===== Choosing. Keeps the first child that has content, and that $supplied does not name as /name/. ===== -->

  <xsl:template name="one-child">
    <xsl:param name="supplied"/>
    <xsl:param name="keeps-other-namespaces" select="false()"/>
    <xsl:variable name="own" select="*[not(contains($supplied, concat('/', local-name(), '/')))]"/>
    <xsl:variable name="chosen"
        select="($own[node() or @*] | $own[not($own[node() or @*])] | *[not($own) and not(string($supplied))])[1]"/>
    <xsl:variable name="others" select="$own[$keeps-other-namespaces]
        [namespace-uri() != namespace-uri(..) and namespace-uri($chosen) != namespace-uri(..)]"/>
    <xsl:apply-templates select="comment() | processing-instruction() | $chosen | $others"/>
  </xsl:template>

  <!-- ===== Asking. $given is the stylesheet's parameter, for processors that have no lift:value(). ===== -->

  <xsl:template name="ask">
    <xsl:param name="field"/>
    <xsl:param name="given"/>
    <xsl:param name="key" select="'.'"/>
    <xsl:choose>
      <xsl:when test="function-available('lift:value') and $key = '.'">
        <xsl:value-of select="lift:value($field)"/>
      </xsl:when>
      <xsl:when test="function-available('lift:value')">
        <xsl:value-of select="lift:value($field, $key)"/>
      </xsl:when>
      <xsl:when test="$given">
        <xsl:value-of select="$given"/>
      </xsl:when>
      <xsl:otherwise>
        <xsl:message terminate="yes">A value is missing: pass the parameter <xsl:value-of select="$field"/>
        </xsl:message>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- ===== Numbering. If 1 and 3 are taken, the first member without a number gets 2, and the second 4. Each list is
       a small tree with a key, since counting the members before each one would take quadratic time. ===== -->

  <xsl:key name="entry" match="entry" use="@for"/>

  <xsl:template name="give-numbers">
    <xsl:param name="attribute"/>
    <xsl:param name="members"/>
    <xsl:param name="taken"/>
    <xsl:variable name="all">
      <xsl:for-each select="$taken">
        <entry for="{number()}"/>
      </xsl:for-each>
      <xsl:for-each select="$members">
        <entry for="member {position()}" id="{generate-id()}"/>
      </xsl:for-each>
    </xsl:variable>
    <!-- Of as many numbers as there are entries, enough are free. -->
    <xsl:variable name="free">
      <xsl:for-each select="exsl:node-set($all)/*">
        <xsl:if test="not(key('entry', string(position())))">
          <free><xsl:value-of select="position()"/></free>
        </xsl:if>
      </xsl:for-each>
    </xsl:variable>
    <xsl:for-each select="exsl:node-set($free)/*">
      <xsl:variable name="member" select="concat('member ', position())"/>
      <xsl:variable name="number" select="string()"/>
      <xsl:for-each select="exsl:node-set($all)">
        <entry for="{key('entry', $member)/@id} {$attribute}"><xsl:value-of select="$number"/></entry>
      </xsl:for-each>
    </xsl:for-each>
  </xsl:template>

  <xsl:template name="number">
    <xsl:param name="attribute"/>
    <xsl:variable name="member" select="concat(generate-id(), ' ', $attribute)"/>
    <xsl:for-each select="exsl:node-set($lift:numbers)">
      <xsl:value-of select="key('entry', $member)"/>
    </xsl:for-each>
  </xsl:template>
</xsl:stylesheet>
