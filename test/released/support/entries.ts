export * as kyrie from 'kyrie';
export * as angular from 'kyrie/angular';
export * as nest from 'kyrie/nest';
export * as node from 'kyrie/node';
export * as otel from 'kyrie/otel';
export * as testing from 'kyrie/testing';
