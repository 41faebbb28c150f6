<?xml version="1.0" encoding="UTF-8"?>
{%- let seconds = "{:.3}"|format(report.seconds()) %}
<testsuites name="boxproof" tests="{{ tests }}" failures="{{ failures }}" errors="{{ errors }}" time="{{ seconds }}">
  <testsuite name="boxproof" tests="{{ tests }}" failures="{{ failures }}" errors="{{ errors }}" skipped="{{ skipped }}" time="{{ seconds }}">
    <properties>
      <property name="version" value="{{ Report::VERSION }}"/>
      <property name="commit" value="{{ findings::commit(report) }}"/>
      <property name="method" value="{{ findings::method(report) }}"/>
    </properties>
    {%- for claim in report.claims() %}
    {%- let lines = self::lines(claim) %}
    <testcase classname="boxproof" name="{{ self::printable(claim.claim().id()) }}" status="{{ findings::verdict(claim) }}" file="{{ self::printable(claim.claim().file()) }}" line="{{ claim.claim().line() }}" time="{{ "{:.3}"|format(claim.seconds()) }}">
      <properties>
        <property name="verdict" value="{{ claim.verdict() }}"/>
        <property name="digest" value="{{ claim.claim().digest() }}"/>
        <property name="coverage" value="{{ claim.coverage() }}"/>
        <property name="leaves" value="{{ claim.leaves() }}"/>
      </properties>
      {%- if let Some(fault) = self::fault(claim) %}
      <{{ fault }} type="{{ claim.verdict() }}" message="{{ claim.verdict() }}{% if let Some(line) = lines.first() %}. {{ line }}{% endif %}">{{ lines.join("\n") }}</{{ fault }}>
      {%- else %}
      <system-out>{{ lines.join("\n") }}</system-out>
      {%- endif %}
    </testcase>
    {%- endfor %}
    {%- if report.fails_by_warnings() %}
    <testcase classname="boxproof.run" name="no warnings" time="0.000">
      <error type="warning" message="{{ findings::denial(report) }}">{{ warnings }}</error>
    </testcase>
    {%- endif %}
    {%- if !warnings.is_empty() %}
    <system-err>{{ warnings }}</system-err>
    {%- endif %}
  </testsuite>
</testsuites>
